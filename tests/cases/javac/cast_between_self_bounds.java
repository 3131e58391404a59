// A cast between variables with self-bounds over a deep hierarchy stays within the budget.
class Main {
    interface Level0<S extends Level0<S>> {}
    interface Level1<S extends Level1<S>> extends Level0<S> {}
    interface Level2<S extends Level2<S>> extends Level1<S> {}
    interface Level3<S extends Level3<S>> extends Level2<S> {}
    interface Level4<S extends Level4<S>> extends Level3<S> {}
    interface Level5<S extends Level5<S>> extends Level4<S> {}
    interface Level6<S extends Level6<S>> extends Level5<S> {}
    interface Level7<S extends Level7<S>> extends Level6<S> {}
    interface Level8<S extends Level8<S>> extends Level7<S> {}
    interface Level9<S extends Level9<S>> extends Level8<S> {}
    interface Level10<S extends Level10<S>> extends Level9<S> {}
    interface Level11<S extends Level11<S>> extends Level10<S> {}
    interface Level12<S extends Level12<S>> extends Level11<S> {}
    interface Level13<S extends Level13<S>> extends Level12<S> {}
    interface Level14<S extends Level14<S>> extends Level13<S> {}
    interface Level15<S extends Level15<S>> extends Level14<S> {}
    interface Level16<S extends Level16<S>> extends Level15<S> {}
    interface Level17<S extends Level17<S>> extends Level16<S> {}
    interface Level18<S extends Level18<S>> extends Level17<S> {}
    interface Level19<S extends Level19<S>> extends Level18<S> {}
    interface Level20<S extends Level20<S>> extends Level19<S> {}
    interface Level21<S extends Level21<S>> extends Level20<S> {}
    interface Level22<S extends Level22<S>> extends Level21<S> {}
    interface Level23<S extends Level23<S>> extends Level22<S> {}

    @SuppressWarnings("unchecked")
    <A extends Level23<A>, B extends Level23<B>> B convert(A value) { return (B) value; }
}

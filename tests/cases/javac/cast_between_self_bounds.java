// A cast between variables with self-bounds over a deep hierarchy stays within the budget.
class Main {
    interface Level0<S extends Level0<S, E>, E> {}
    interface Level1<S extends Level1<S, E>, E> extends Level0<S, E> {}
    interface Level2<S extends Level2<S, E>, E> extends Level1<S, E> {}
    interface Level3<S extends Level3<S, E>, E> extends Level2<S, E> {}
    interface Level4<S extends Level4<S, E>, E> extends Level3<S, E> {}
    interface Level5<S extends Level5<S, E>, E> extends Level4<S, E> {}
    interface Level6<S extends Level6<S, E>, E> extends Level5<S, E> {}
    interface Level7<S extends Level7<S, E>, E> extends Level6<S, E> {}
    interface Level8<S extends Level8<S, E>, E> extends Level7<S, E> {}
    interface Level9<S extends Level9<S, E>, E> extends Level8<S, E> {}
    interface Level10<S extends Level10<S, E>, E> extends Level9<S, E> {}
    interface Level11<S extends Level11<S, E>, E> extends Level10<S, E> {}
    interface Level12<S extends Level12<S, E>, E> extends Level11<S, E> {}
    interface Level13<S extends Level13<S, E>, E> extends Level12<S, E> {}

    @SuppressWarnings("unchecked")
    <A extends Level13<A, E>, B extends Level13<B, E>, E> B convert(A value) { return (B) value; }
}

// A .java file may have supertypes that grow. A test that unfolds them for ever runs into the limit.
class Main {
    interface N<Z> {}
    interface C<X> extends N<N<? super C<C<X>>>> {}

    <T> N<? super C<T>> cast(C<T> value) {
        return value; // error E0313
    }
}

package example;

import java.util.function.Function;

/** A value or none. Its fallback may be of any supertype, which javac cannot express. */
public sealed interface Maybe<T> {
    record Some<T>(T value) implements Maybe<T> { }

    record None<T>() implements Maybe<T> { }

    static <T> Maybe<T> of(T value) {
        return value == null ? new None<>() : new Some<>(value);
    }

    default <S super T> S orElse(S fallback) {
        return this instanceof Some<T> some ? some.value() : fallback;
    }

    default <R> Maybe<R> map(Function<? super T, ? extends R> mapper) {
        return this instanceof Some<T> some ? Maybe.<R>of(mapper.apply(some.value())) : new None<>();
    }
}

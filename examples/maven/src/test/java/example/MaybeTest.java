package example;

import static org.junit.Assert.assertEquals;

import org.junit.Test;

/** Compiled against the class files of Maybe, so the lower bound has to survive in them. */
public class MaybeTest {
    @Test
    public void theFallbackMayBeWider() {
        Maybe<Integer> none = Maybe.of(null);
        Number half = none.orElse(0.5);
        assertEquals(Double.valueOf(0.5), half);
    }

    @Test
    public void aValueWins() {
        CharSequence text = Maybe.of(42).map(String::valueOf).orElse(new StringBuilder());
        assertEquals("42", text);
    }
}

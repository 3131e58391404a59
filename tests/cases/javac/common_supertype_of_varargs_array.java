// The array made for a variable-arity call has the erasure of the inferred least upper bound as its element type.
// flags: --system java
class Main {
    static class Tile { public String toString() { return getClass().getSimpleName(); } }
    static class Grass extends Tile {}
    static class Water extends Tile {}
    static class Lava extends Tile {}

    @SafeVarargs
    static <T> T[] row(T... tiles) { return tiles; }

    public static void main(String[] args) {
        Tile[] strip = row(new Grass(), new Water());
        strip[1] = new Lava();
        System.out.println(strip[0] + " " + strip[1]);
    }
}

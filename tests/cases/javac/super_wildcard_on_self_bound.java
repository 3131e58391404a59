// A wildcard ? super X is within a self-referring bound when X is.
// flags: --system java
class Main {
    interface Ranked<R extends Ranked<R>> { boolean beats(R other); }

    record Hand(int points) implements Ranked<Hand> {
        public boolean beats(Hand other) { return points > other.points; }
    }

    static String duel(Ranked<? super Hand> holder, Hand challenger) { return holder.beats(challenger) ? "held" : "lost"; } // warning W0004

    public static void main(String[] args) {
        System.out.println(duel(new Hand(9), new Hand(4)) + " " + duel(new Hand(1), new Hand(4)));
    }
}

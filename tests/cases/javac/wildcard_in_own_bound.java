// A type parameter's bound may name its own class with a wildcard for another parameter.
// flags: --system java
class Main {
    static abstract class Query<R, Q extends Query<? extends R, Q>> { // warning W0004
        int limit;
        abstract Q self();
        Q limit(int rows) { limit = rows; return self(); }
    }

    static class NameQuery extends Query<String, NameQuery> {
        NameQuery self() { return this; }
    }

    public static void main(String[] args) {
        System.out.println(new NameQuery().limit(3).limit(8).limit);
    }
}

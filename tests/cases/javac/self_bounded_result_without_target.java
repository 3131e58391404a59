// With no target type, a variable with a self-referring bound is a fresh type variable that has the bound's members.
// flags: --system java
class Main {
    static class Form<F extends Form<F>> {
        String text = "";
        @SuppressWarnings("unchecked")
        F field(String name) { text += "[" + name + "]"; return (F) this; }
    }

    static <F extends Form<F>> Form<F> blank() { return new Form<>(); }

    public static void main(String[] args) {
        System.out.println(blank().field("name").field("age").text);
    }
}

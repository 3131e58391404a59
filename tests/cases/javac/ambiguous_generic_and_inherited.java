// Two applicable concrete methods with the same parameter types, neither overriding the other, are ambiguous.
class Main {
    static class Mailer<M> { String send(M message) { return "plain"; } }
    static class SignedMailer extends Mailer<String> { <K> String send(String message) { return "signed"; } }

    public static void main(String[] args) {
        System.out.println(new SignedMailer().send("hi")); // error E0304
    }
}

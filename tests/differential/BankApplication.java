import java.math.*;
import java.util.*;
import java.util.concurrent.atomic.*;
import java.util.function.*;

public class BankApplication {
    static class BankException extends Exception {
        private static final long serialVersionUID = 1L;
        BankException(String format, Object... args) { super(String.format(format, args)); }
    }
    static final class Overdrawn extends BankException { Overdrawn(BigDecimal by) { super("short by %s", by.toPlainString()); } }

    static abstract class Account implements Comparable<Account> {
        private static final AtomicInteger IDS = new AtomicInteger(1000);
        protected final int id = IDS.incrementAndGet();
        protected BigDecimal balance = BigDecimal.ZERO.setScale(2);
        private final List<String> history = new LinkedList<>();

        synchronized void move(BigDecimal amount) throws Overdrawn {
            BigDecimal after = balance.add(amount);
            if (after.compareTo(floor()) < 0) throw new Overdrawn(floor().subtract(after));
            balance = after;
            history.add("%+,10.2f".formatted(amount));
        }
        BigDecimal floor() { return BigDecimal.ZERO; }
        abstract BigDecimal interest();
        @Override public int compareTo(Account o) { return o.balance.compareTo(balance); }
        @Override public String toString() { return String.format("%-10s#%05d %(,12.2f %s", getClass().getSimpleName(), id, balance, history); }
    }
    static class Savings extends Account { BigDecimal interest() { return balance.multiply(new BigDecimal("0.0325")).setScale(2, RoundingMode.HALF_UP); } }
    static class Checking extends Account {
        @Override BigDecimal floor() { return new BigDecimal(-500); }
        BigDecimal interest() { return balance.signum() < 0 ? balance.divide(BigDecimal.TEN, MathContext.DECIMAL32) : BigDecimal.ZERO; }
    }

    private final Map<String, Account> accounts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private static final Map<String, Supplier<? extends Account>> KINDS = new HashMap<>() {{ put("savings", Savings::new); put("checking", Checking::new); }};

    Account find(String name) throws BankException {
        return Optional.ofNullable(accounts.get(name)).orElseThrow(() -> new BankException("no account '%s'", name));
    }

    public static void main(String[] args) {
        var bank = new BankApplication();
        try (Scanner in = new Scanner(System.in)) {
            loop:
            while (in.hasNext()) {
                try {
                    switch (in.next().toLowerCase(Locale.ROOT)) {
                        case "open" -> bank.accounts.putIfAbsent(in.next(), KINDS.get(in.next()).get());
                        case "deposit", "add" -> bank.find(in.next()).move(in.nextBigDecimal());
                        case "withdraw" -> bank.find(in.next()).move(in.nextBigDecimal().negate());
                        case "interest" -> { for (Account a : bank.accounts.values()) a.move(a.interest()); }
                        case "list" -> bank.accounts.values().stream().sorted().forEachOrdered(System.out::println);
                        case "quit" -> { break loop; }
                        default -> throw new UnsupportedOperationException(in.nextLine().strip());
                    }
                } catch (BankException | InputMismatchException e) {
                    System.out.println(e + " /" + in.nextLine());
                } catch (RuntimeException e) {
                    System.out.println(e.getClass().getName() + ": " + e.getMessage());
                }
            }
        } finally {
            System.out.println("bye");
        }
        System.exit(bank.accounts.size());
    }
}

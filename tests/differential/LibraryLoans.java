import java.time.*;
import java.time.temporal.ChronoUnit;
import java.util.*;

public class LibraryLoans {
    record Loan(String title, LocalDate out, int days) { LocalDate due() { return out.plusDays(days); } }

    public static void main(String[] args) {
        LocalDate today = LocalDate.of(2024, 3, 1);
        for (Loan loan : List.of(new Loan("Emma", LocalDate.parse("2024-01-31"), 14), new Loan("Ulysses", LocalDate.of(2024, Month.FEBRUARY, 20), 21))) {
            long late = ChronoUnit.DAYS.between(loan.due(), today);
            System.out.println(loan + " due " + loan.due().getDayOfWeek() + (late > 0 ? " late by " + late : " in time"));
        }
    }
}

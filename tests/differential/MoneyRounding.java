import java.math.*;
import java.text.*;
import java.util.*;

public class MoneyRounding {
    public static void main(String[] args) throws ParseException {
        Random random = new Random(11);
        String[] patterns = {"0.00", "#.#", "#,##,##0.000", "00.###E0", "0.0E00", "##0.##E0", "#E0", "#.##%", "0.", "#.00", ".##", "+0;-0", "¤#,##0.00 'o''k'", "", "0.00‰"};
        for (RoundingMode mode : EnumSet.complementOf(EnumSet.of(RoundingMode.UNNECESSARY))) {
            for (String pattern : patterns) {
                DecimalFormat format = new DecimalFormat(pattern, new DecimalFormatSymbols(Locale.UK));
                format.setRoundingMode(mode);
                StringBuilder row = new StringBuilder(mode + " " + pattern);
                for (int i = 0; i < 6; i++) {
                    double value = random.nextInt(-99999, 99999) * 5 / Math.pow(10, random.nextInt(1, 5));
                    row.append(" | ").append(format.format(i == 0 ? (Object) (long) value : i == 1 ? (Object) BigDecimal.valueOf(value) : (Object) value));
                }
                System.out.println(row);
            }
        }
        for (Locale locale : List.of(Locale.US, Locale.UK, Locale.GERMANY, Locale.FRANCE, Locale.ITALY, Locale.JAPAN, Locale.CHINA, Locale.CANADA, Locale.KOREA, new Locale("en", "IN")))
            System.out.println(NumberFormat.getCurrencyInstance(locale).format(-12324.134) + " " + NumberFormat.getPercentInstance(locale).format(.5) + " " + NumberFormat.getInstance(locale).parse("1.234,5"));
        for (String text : List.of("-0", "1E3x", "1.5E-2", ".5", "99999999999999999999", "1,2,3", "7.")) System.out.println(NumberFormat.getInstance().parse(text) + " " + NumberFormat.getInstance().parse(text).getClass());
        for (String bad : List.of("0.0.0", "#.#0", "0#", "#,", "0E", "'x"))
            try { System.out.println(new DecimalFormat(bad).format(1)); } catch (IllegalArgumentException e) { System.out.println(e.getMessage()); }
        BigDecimal owed = new BigDecimal("250000"), rate = new BigDecimal("0.045").divide(BigDecimal.valueOf(12), 10, RoundingMode.HALF_UP);
        BigDecimal payment = owed.multiply(rate).divide(BigDecimal.ONE.subtract(rate.add(BigDecimal.ONE).pow(-360, MathContext.DECIMAL64)), 2, RoundingMode.CEILING);
        for (int month = 0; month < 360; month++) owed = owed.add(owed.multiply(rate).setScale(2, RoundingMode.HALF_EVEN)).subtract(payment);
        System.out.println(payment + " " + owed + Arrays.toString(payment.divideAndRemainder(new BigDecimal("0.7"))));
    }
}

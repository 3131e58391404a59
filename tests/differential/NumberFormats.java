import java.text.*;
import java.util.*;

public class NumberFormats {
    public static void main(String[] args) throws ParseException {
        double[] values = {0, 0.5, -0.004, 2.675, 1234567.891, -42, 0.125, 1e15, Double.NaN};
        for (String pattern : new String[] {"#.##", "0.00", "#,##0.00", "000", "#", "$#,###.00;($#,###.00)", "0.0%", "0.###E0", "##0.0E00", "'#'0 'units'", ".00"}) {
            DecimalFormat format = new DecimalFormat(pattern);
            StringJoiner row = new StringJoiner(" | ", pattern + ": ", "");
            for (double value : values) row.add(format.format(value));
            System.out.println(row);
        }
        NumberFormat money = NumberFormat.getCurrencyInstance(Locale.US), plain = NumberFormat.getInstance(Locale.US), percent = NumberFormat.getPercentInstance();
        System.out.println(money.format(1234.5) + " " + money.format(-3) + " " + plain.format(9876543210L) + " " + plain.format(Math.PI) + " " + percent.format(0.256));
        plain.setMaximumFractionDigits(1);
        plain.setMinimumFractionDigits(1);
        plain.setGroupingUsed(false);
        plain.setRoundingMode(java.math.RoundingMode.DOWN);
        System.out.println(plain.format(12345.99) + " " + plain.format(new java.math.BigDecimal("7.77")) + " " + NumberFormat.getIntegerInstance().format(2.5));
        System.out.println(NumberFormat.getNumberInstance(Locale.GERMANY).format(1234.5) + " " + new DecimalFormat("0.0", DecimalFormatSymbols.getInstance(Locale.US)).format(3));
        System.out.println(NumberFormat.getInstance().parse("1,234.5kg") + " " + NumberFormat.getInstance().parse("12") + " " + money.parse("-$3.50"));
        try {
            NumberFormat.getInstance().parse("abc");
        } catch (ParseException e) {
            System.out.println(e.getMessage() + " " + e.getErrorOffset());
        }
    }
}

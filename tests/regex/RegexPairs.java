import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Scanner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * Generates patterns and inputs, and prints all that a program can see of each pair. Both java and jl5 run it.
 * The arguments are the first seed and the number of patterns; each pattern depends on its own seed alone.
 * A third, `digests`, prints one hash for each pattern instead, or `broke` if the engine threw an exception.
 */
public class RegexPairs {
    static final int INPUTS_PER_PATTERN = 4;

    public static void main(String[] args) {
        long first = Long.parseLong(args[0]);
        for (long seed = first; seed < first + Long.parseLong(args[1]); seed++) {
            String report = report(seed);
            if (args.length == 2) System.out.print(report);
            else System.out.println(report.contains("=> broke") ? "broke" : Integer.toHexString(report.hashCode()));
        }
    }

    static String report(long seed) {
        Dice dice = new Dice(seed);
        Alphabet alphabet = dice.pick(Alphabet.BY_WEIGHT);
        Patterns patterns = new Patterns(dice, alphabet);
        String regex = patterns.whole();
        String head = seed + " /" + regex + "/" + patterns.flags + " ";
        Pattern pattern;
        try {
            pattern = Pattern.compile(regex, patterns.flags);
        } catch (PatternSyntaxException e) {
            // Under CANON_EQ, Java's index is one into a pattern that it has rewritten.
            String index = alphabet == Alphabet.MARKS ? "?" : "" + e.getIndex();
            return asciiLine(head + "=> refused at " + index + ": " + e.getDescription());
        }
        String report = "";
        for (int i = 0; i < INPUTS_PER_PATTERN; i++) {
            String text = alphabet.text(dice, patterns.longestText());
            Observer observer = new Observer(new Dice(dice.below(1 << 30)), pattern, text);
            report += asciiLine(head + "'" + text + "' => " + observer.observe());
        }
        return report;
    }

    static String asciiLine(String line) {
        StringBuilder ascii = new StringBuilder();
        for (char c : line.toCharArray()) {
            if (c >= ' ' && c <= '~') ascii.append(c);
            else ascii.append('<').append(Integer.toHexString(c)).append('>');
        }
        return ascii.append('\n').toString();
    }
}

class Dice {
    private final Random random;

    /** Scrambles the seed, since neighbouring ones start alike. */
    Dice(long seed) { random = new Random(new Random(seed).nextLong() * 0x9E3779B97F4A7C15L); }

    int below(int limit) { return random.nextInt(limit); }

    boolean oneIn(int chances) { return below(chances) == 0; }

    <T> T pick(T[] choices) { return choices[below(choices.length)]; }

    /** One of several words with spaces between them. */
    String word(String words) {
        int count = 1;
        for (int i = 0; i < words.length(); i++) count += words.charAt(i) == ' ' ? 1 : 0;
        int start = 0;
        for (int skipped = below(count); skipped > 0; skipped--) start = words.indexOf(' ', start) + 1;
        int end = words.indexOf(' ', start);
        return end < 0 ? words.substring(start) : words.substring(start, end);
    }
}

/** A pattern and its inputs share a few characters, so that they often match. Unicode has not changed any since 13. */
enum Alphabet {
    TINY("a", "a", "b"),
    PLAIN("a", "a", "b", "b", "c", "A", "1", "2", " ", "_", ".", "-"),
    LINES("a", "b", " ", "\n", "\n", "\r", "\r\n", "\u0085", "\u2028", "\u000b", "\t", "#"),
    CASES("a", "A", "k", "K", "\u212a", "s", "\u017f", "\u00df", "\u1e9e", "i", "\u0130", "\u00e9", "\u00c9",
            "\u00ff", "\u0178", "\u00b5", "\u03c3", "\u03c2", "\u03a3", "\u01c5"),
    SCRIPTS("a", "e", " ", "_", "\u00e9", "\u0301", "\u0416", "\u0663", "\u4e2d", "\u00a0", "\u200d", "\u20ac"),
    SURROGATES("a", "b", "\ud83d\ude00", "\ud83d\ude00", "\ud801\udc00", "\ud801\udc28", "\ud83d", "\ude00", "\u4e2d"),
    /** Used with CANON_EQ. */
    MARKS("a", "e", "\u00e9", "e\u0301", "\u1ea1\u0301", "\u00e1\u0323", "a\u0323\u0301", "a\u0301\u0323", "\u1ea1");

    static final Alphabet[] BY_WEIGHT = {TINY, TINY, TINY, TINY, PLAIN, PLAIN, PLAIN, LINES, LINES, CASES, CASES,
            SCRIPTS, SURROGATES, SURROGATES, MARKS};

    private final String[] pieces;

    Alphabet(String... pieces) { this.pieces = pieces; }

    String piece(Dice dice) { return dice.pick(pieces); }

    String text(Dice dice, int longest) {
        StringBuilder text = new StringBuilder();
        int count = dice.below(dice.oneIn(4) ? 14 : 7);
        for (int i = 0; i < count && text.length() < longest; i++) text.append(piece(dice));
        return text.toString();
    }
}

class Patterns {
    private static final String PROPERTIES =
            "L Lu Ll Lt Lo LC LD L1 M Mn N Nd P Pc S Sc Z Zs C Cc Cs Cf Cn all ASCII Lower Upper Alpha Digit Alnum "
            + "Punct Graph Print Blank Cntrl XDigit Space IsL IsLu IsLatin IsCyrillic IsHan IsCommon IsUnknown "
            + "sc=Greek script=Latn gc=Ll general_category=Nd InBasicLatin InGreek blk=Cyrillic InLatin-1Supplement "
            + "InEmoticons InHighSurrogates InLOW_SURROGATES block=Deseret IsAlphabetic IsLetter IsLowercase "
            + "IsUppercase IsTitlecase IsIdeographic IsWhite_Space IsPunctuation IsControl IsDigit IsWord IsHex_Digit "
            + "IsJoin_Control IsAssigned IsAlnum IsGraph IsPrint IsBlank javaLowerCase javaUpperCase javaWhitespace "
            + "javaLetterOrDigit javaJavaIdentifierStart javaJavaIdentifierPart javaDefined javaMirrored "
            + "javaUnicodeIdentifierPart javaSpaceChar javaISOControl";
    private static final String SYNTAX = "( ) [ ] { } | * + ? \\ ^ $ - & && , < > = ! # : (? (?< [^ \\p \\k \\x \\u \\c "
            + "\\0 \\N \\Q \\E \\b{ 0 1 9 g y 99999999999";

    final int flags;
    private final Dice dice;
    private final Alphabet alphabet;
    private final List<String> names = new ArrayList<>();
    private int groups;
    /** How many quantifiers enclose what is being generated, and the most there have been. */
    private int nesting, deepestNesting;

    Patterns(Dice dice, Alphabet alphabet) {
        this.dice = dice;
        this.alphabet = alphabet;
        int chosen = alphabet == Alphabet.MARKS ? Pattern.CANON_EQ : 0;
        if (alphabet == Alphabet.CASES && !dice.oneIn(4)) chosen |= Pattern.CASE_INSENSITIVE;
        if (alphabet == Alphabet.CASES && !dice.oneIn(3)) chosen |= Pattern.UNICODE_CASE;
        if (dice.oneIn(60)) chosen |= Pattern.LITERAL;
        int[] others = {Pattern.UNIX_LINES, Pattern.CASE_INSENSITIVE, Pattern.COMMENTS, Pattern.MULTILINE,
                Pattern.DOTALL, Pattern.UNICODE_CASE, Pattern.UNICODE_CHARACTER_CLASS};
        for (int flag : others) chosen |= dice.oneIn(alphabet == Alphabet.LINES ? 3 : 9) ? flag : 0;
        flags = chosen;
    }

    /** Nested quantifiers take exponential time, so they get shorter inputs. */
    int longestText() { return new int[] {26, 26, 9, 5, 3}[deepestNesting]; }

    /** One in six is damaged, which mostly makes a syntax error. */
    String whole() {
        StringBuilder regex = new StringBuilder(alternatives(1 + dice.below(4)));
        for (int left = alphabet != Alphabet.MARKS && dice.oneIn(6) ? 1 + dice.below(2) : 0; left > 0; left--) {
            int at = dice.below(regex.length() + 1);
            if (dice.oneIn(5)) regex.setLength(at);
            else if (at < regex.length() && dice.oneIn(4)) regex.deleteCharAt(at);
            else regex.insert(at, dice.oneIn(12) ? " " : dice.word(SYNTAX));
        }
        return regex.toString();
    }

    private String alternatives(int depth) {
        String result = sequence(depth);
        while (dice.oneIn(4)) result += "|" + sequence(depth);
        return result;
    }

    private String sequence(int depth) {
        StringBuilder result = new StringBuilder();
        for (int left = dice.oneIn(20) ? 0 : 1 + dice.below(3); left > 0; left--) {
            if (dice.oneIn(30)) result.append("(?").append(inlineFlags()).append(')');
            if ((flags & Pattern.COMMENTS) != 0 && dice.oneIn(4)) result.append(dice.oneIn(3) ? "# (\n" : " ");
            boolean isGroup = depth > 1 && dice.below(5) < 2;
            int repeats = dice.below(5) < (isGroup ? 3 : 2) ? 1 : 0;
            nesting += repeats;
            deepestNesting = Math.max(deepestNesting, nesting);
            result.append(isGroup ? group(depth - 1) : atom()).append(repeats > 0 ? quantifier() : "");
            nesting -= repeats;
        }
        return result.toString();
    }

    private String inlineFlags() { return dice.word("i iu -i m s d x U u -u ms-d i-x"); }

    private String quantifier() {
        String count = dice.word(dice.oneIn(3) ? "{0} {1} {2} {3} {0,1} {0,2} {1,2} {2,4} {1,} {2,} {0,65535}"
                : "* + ?");
        return count + (dice.oneIn(4) ? "?" : dice.oneIn(6) ? "+" : "");
    }

    private String group(int depth) {
        String opener = dice.word("( ( ( ( (?: (?: (?: (?> (?= (?! (?<= (?<! name flags");
        if (opener.equals("(") || opener.equals("name")) groups++;
        if (opener.equals("flags")) opener = "(?" + inlineFlags() + ":";
        if (opener.equals("name")) {
            names.add("n" + groups);
            opener = "(?<n" + groups + ">";
        }
        return opener + alternatives(depth) + ")";
    }

    private String atom() {
        return switch (dice.below(20)) {
            case 0, 1 -> ".";
            case 2, 3 -> characterClass(2);
            case 4, 5 -> namedClass();
            case 6, 7 -> dice.word("^ ^ $ $ \\b \\b \\B \\A \\z \\Z \\G \\b{g} \\R \\X");
            case 8, 9 -> reference();
            case 10 -> alphabet == Alphabet.MARKS ? character()
                    : "\\Q" + alphabet.piece(dice) + alphabet.piece(dice) + "\\E";
            case 11 -> character() + character() + character() + character();
            default -> character();
        };
    }

    private String reference() {
        if (!names.isEmpty() && dice.oneIn(2)) return "\\k<" + names.get(dice.below(names.size())) + ">";
        return groups > 0 || dice.oneIn(8) ? "\\" + (1 + dice.below(groups + 1)) : character();
    }

    private String character() {
        String piece = alphabet.piece(dice);
        int point = piece.codePointAt(0);
        if (!dice.oneIn(6)) return piece.equals(".") ? "\\." : piece;
        return switch (dice.below(5)) {
            case 0 -> point < 0x100 ? "\\0" + Integer.toOctalString(point) : piece;
            case 1 -> point < 0x100 ? "\\x" + Integer.toHexString(0x100 + point).substring(1) : piece;
            case 2 -> unitEscape(piece.charAt(0)) + (piece.length() > 1 ? unitEscape(piece.charAt(1)) : "");
            case 3 -> "\\x{" + Integer.toHexString(point) + "}";
            default -> dice.oneIn(6) ? "\\N{LATIN SMALL LETTER A}" : dice.word("\\n \\r \\t \\f \\e \\a \\cJ \\- \\\\");
        };
    }

    private static String unitEscape(char unit) { return "\\u" + Integer.toHexString(0x10000 + unit).substring(1); }

    private String namedClass() {
        if (dice.oneIn(3)) return dice.word("\\p \\p \\P") + (dice.oneIn(8) ? "L" : "{" + dice.word(PROPERTIES) + "}");
        return dice.word("\\w \\w \\w \\W \\d \\D \\s \\S \\h \\H \\v \\V");
    }

    private String characterClass(int depth) {
        StringBuilder result = new StringBuilder(dice.oneIn(3) ? "[^" : "[");
        for (int left = 1 + dice.below(3); left > 0; left--) {
            result.append(member(depth));
            if (left > 1 && dice.oneIn(5)) result.append("&&");
        }
        return result.append(']').toString();
    }

    private String member(int depth) {
        int one = alphabet.piece(dice).codePointAt(0), other = alphabet.piece(dice).codePointAt(0);
        return switch (dice.below(8)) {
            case 0 -> namedClass();
            case 1, 2 -> Character.toString(Math.min(one, other)) + "-" + Character.toString(Math.max(one, other));
            case 3 -> depth > 0 ? characterClass(depth - 1) : dice.word("^ & ] -");
            default -> alphabet == Alphabet.MARKS ? Character.toString(one) : character();
        };
    }
}

/** Uses one pattern on one text in many ways. A match is its spans, then H for hitEnd and R for requireEnd. */
class Observer {
    private final Dice dice;
    private final Pattern pattern;
    private final String text;
    private final StringBuilder seen = new StringBuilder();

    Observer(Dice dice, Pattern pattern, String text) {
        this.dice = dice;
        this.pattern = pattern;
        this.text = text;
    }

    String observe() {
        try {
            Matcher matcher = pattern.matcher(text);
            search(matcher);
            int start = dice.below(text.length() + 1), end = start + dice.below(text.length() - start + 1);
            boolean transparent = dice.oneIn(2), anchoring = dice.oneIn(2);
            seen.append(" region " + start + "-" + end + (transparent ? "t" : "") + (anchoring ? "a" : ""));
            search(matcher.region(start, end).useTransparentBounds(transparent).useAnchoringBounds(anchoring));
            otherUse(matcher);
            return seen.toString();
        } catch (NullPointerException | IndexOutOfBoundsException e) {
            return "broke";
        }
    }

    /** The finds of a region follow a match or a failure without a reset. */
    private void search(Matcher matcher) {
        int start = matcher.regionStart(), end = matcher.regionEnd();
        note(" m", matcher, matcher.matches());
        note(" l", matcher, matcher.region(start, end).lookingAt());
        if (!dice.oneIn(4)) matcher.region(start, end);
        for (int left = 6; left > 0 && note(" f", matcher, matcher.find()); left--) { }
    }

    private boolean note(String way, Matcher matcher, boolean found) {
        seen.append(way);
        for (int group = 0; found && group <= matcher.groupCount(); group++) {
            seen.append(matcher.start(group) < 0 ? "()" : "(" + matcher.start(group) + "," + matcher.end(group) + ")");
        }
        if ((pattern.flags() & Pattern.CANON_EQ) != 0) return found;
        if (matcher.hitEnd()) seen.append('H');
        if (found && matcher.requireEnd()) seen.append('R');
        return found;
    }

    private void otherUse(Matcher matcher) {
        switch (dice.below(6)) {
            case 0 -> seen.append(" in line ").append(new Scanner(text).findInLine(pattern));
            case 1 -> seen.append(" split ").append(Arrays.toString(pattern.split(text, dice.below(4) - 1)));
            case 2 -> seen.append(" replace ").append(matcher.replaceAll("[$" + matcher.groupCount() + "]"));
            case 3 -> note(" from", matcher, matcher.find(dice.below(text.length() + 1)));
            case 4 -> seen.append(" tokens ")
                    .append(new Scanner(text).useDelimiter(pattern).tokens().limit(9).toList());
            default -> seen.append(" flags ").append(pattern.flags());
        }
    }
}

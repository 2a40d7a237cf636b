package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.regex.Pattern;

/** Tells which quoted literals mean the same in every session, once they are read as some type. */
final class Literals {
  private static final String MOMENT =
      "\\d{4}-\\d{1,2}-\\d{1,2}(?:[ t]\\d{1,2}:\\d{2}(?::\\d{2}(?:\\.\\d+)?)?)?";
  private static final String OFFSET =
      "(?<=:\\d\\d|\\.\\d{1,9}) ?(?:z|utc|[+-]\\d{1,2}(?::?\\d{2})?)";
  private static final String ENDS = "-?infinity|epoch";
  private static final Pattern WALL_CLOCK = Pattern.compile(MOMENT + "(?:" + OFFSET + ")?|" + ENDS);
  private static final Pattern INSTANT = Pattern.compile(MOMENT + OFFSET + "|" + ENDS);
  private static final Pattern CLOCK_WORD =
      Pattern.compile("\\b(?:now|today|tomorrow|yesterday)\\b");
  private static final Pattern DATE_LIKE =
      Pattern.compile(
          "\\d[-/.]\\d+[-/.]\\d|\\d[-/"
              + " ]?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/"
              + " ]?\\d");

  /** Under the standard's IntervalStyle, a leading sign applies to every field. */
  private static final Pattern SIGNED_FIELDS = Pattern.compile("-\\s*[\\d.]+[^\\d.]+\\d.*");

  private Literals() {}

  static boolean isFixed(String literal, SqlType type) {
    String text = BaseDialect.lowerAscii(literal).strip();
    if (type.family().isTime()) {
      return (type.is(TypeFamily.INSTANT) ? INSTANT : WALL_CLOCK).matcher(text).matches();
    }
    if (Types.isInterval(type)) {
      return !SIGNED_FIELDS.matcher(text).matches();
    }
    if (type instanceof SqlType.Array array) {
      return array.element().family() != TypeFamily.OTHER
          ? !array.element().family().isTime()
          : !Types.isInterval(array.element()) && isFixed(literal, array.element());
    }
    if (type instanceof SqlType.Named named) {
      boolean session =
          Types.isNamed(type, "money", "timetz")
              || named
                  .name()
                  .get(named.name().size() - 1)
                  .matches(
                      "reg(class|type|proc.*|oper.*|config|dictionary|namespace|role|collation)");
      // Any other name may be a domain over a time, or a range of them.
      return Types.isNamed(type, "json", "jsonb", "uuid", "citext", "enum", "inet", "cidr")
          || (!session && !CLOCK_WORD.matcher(text).find() && !DATE_LIKE.matcher(text).find());
    }
    return type.isKnown()
        || WALL_CLOCK.matcher(text).matches()
        || (!CLOCK_WORD.matcher(text).find() && !DATE_LIKE.matcher(text).find());
  }
}

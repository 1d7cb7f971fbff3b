// Prolog clauses, and atoms whose actions format what they read.
abstract class Term
case class V(name: String) extends Term
case class F(name: String, args: List[Term] = Nil) extends Term
case class Clause(head: Term, body: List[Term])
val Upper = RegexParser("""[A-Z]\w*""".r)
val Lower = RegexParser("""\p{Lower}[a-z_]*""".r)
val Blank = RegexParser("""\s*""".r)
def tok(s: String): Parser[String, String] = (Blank ~ StrParser(s) ~ Blank).map(_._1._2)
def list[T](p: => Parser[String, T], by: String): Parser[String, List[T]] =
  (p ~ tok(by) ~ list(p, by)).map { case ((x, _), xs) => x :: xs } || p.map(List(_))
lazy val T: Parser[String, Term] =
  Upper.map[Term](V) || Lower.map[Term](F(_)) ||
  (Lower ~ tok("(") ~ list(T, ",") ~ tok(")")).map[Term] { case (((f, _), as), _) => F(name = f, args = as) } ||
  (tok("[") ~ list(T, ",") ~ tok("]")).map[Term] { case ((_, ts), _) => (ts :\ (F("nil"): Term))((h, t) => F("cons", List(h, t))) }
lazy val C = (T ~ tok(".")).map(r => Clause(r._1, Nil)) || (T ~ tok(":-") ~ list(T, ",") ~ tok(".")).map { case (((h, _), b), _) => Clause(h, b).copy(body = b.reverse) }
val Price = RegexParser("""\d{1,3}(,\d{3})*(\.\d\d)?""".r).map { s => f"${s.filterNot(_ == ',').toDouble * 1.2}%,.2f" }
val Clock = RegexParser("""(?i)\d\d?:\d\d ?[ap]m""".r).map { s =>
  val Array(h, m) = s.takeWhile(!_.isLetter).trim.split(':').map(_.toInt)
  "%02d:%02d".format(h % 12 + (if (s.toLowerCase endsWith "pm") 12 else 0), m) }
val Quoted = RegexParser("\"(\\\\.|[^\"\\\\])*\"".r).map(_.stripPrefix("\"").stripSuffix("\"").replaceAll("""\\(.)""", "$1"))
val Bin = RegexParser("[01]+".r).map(b => (Integer.parseInt(b, 2), Integer.parseInt(b, 2).toHexString, b.count('1'.==), -Integer.parseInt(b, 2) / 4, -Integer.parseInt(b, 2) % 4))
val Caesar = RegexParser("[a-z]+".r).map(_.toList.map(c => ((c - 'a' + 3) % 26 + 'a').toChar).grouped(2).map(_.mkString).mkString("-"))
val Signed = RegexParser("-?[0-9]+".r).map(_.toInt).map(n => f"$n%+d|$n%,d|$n%+08d|$n%-,10d|${n / 8.0}%+,.1f")

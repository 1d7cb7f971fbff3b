// Set-of-pairs style: the file's own parser classes, some of which run other parsers.
abstract class Term
case class Var(name: String) extends Term
case class Abs(name: String, body: Term) extends Term
case class App(function: Term, argument: Term) extends Term

case class Keyword(word: String) extends Parser[String, String] {
  def parse(in: String) = {
    val (found, rest) = in.dropWhile(_ == ' ').splitAt(word.length)
    if (found.equalsIgnoreCase(word)) Set((word, rest)) else Set()
  }
}
object Name extends Parser[String, String] {
  private val letters = ('a' to 'z').toSet
  override def parse(in: String): Set[(String, String)] = in.trim.span(letters) match {
    case ("", _) => Set.empty
    case pair => Set(pair)
  }
}
class Star[T](p: => Parser[String, T]) extends Parser[String, List[T]] {
  def parse(in: String): Set[(List[T], String)] =
    Set((List[T](), in)) ++ (for ((x, mid) <- p.parse(in); (xs, rest) <- parse(mid)) yield (x :: xs, rest))
}
def prefixes(least: Int) = new Parser[String, Int] {
  def parse(in: String) = (least to in.length).map(n => (n, in.substring(n))).toSet
}

lazy val Term: Parser[String, Term] =
  (Keyword("\\") ~ Name ~ Keyword(".") ~ Term) ==> { case _ ~ x ~ _ ~ body => Abs(x, body): Term } ||
  (Atom ~ new Star(Atom)) ==> { case f ~ arguments => arguments.foldLeft(f)(App) }
lazy val Atom: Parser[String, Term] =
  Name ==> Var ||
  Keyword("(") ~ Term ~ Keyword(")") ==> (_._1._2)

def free(term: Term): Set[String] = term match {
  case Var(x) => Set(x)
  case Abs(x, body) => free(body) - x
  case App(f, a) => free(f) union free(a)
}
val Free = Term map (t => free(t).toList.sorted)
val Cut = p"<" ~ prefixes(1)
val quote = "'"
val Quoted = p"$quote" ~ RegexParser("""[^']*""".r) ~ p"""'""" ~ p"\t"
lazy val Round: Parser[String, Any] = new Star(Round) ~ p"x"

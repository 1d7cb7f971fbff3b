/** The set-of-pairs combinators with no sharing. Prints two warmed-up times in milliseconds. */
object Textbook {
  abstract class Parser[T] { self =>
    def parse(in: String): Set[(T, String)]

    def ||(other: => Parser[T]): Parser[T] = new Parser[T] {
      def parse(in: String): Set[(T, String)] = self.parse(in) ++ other.parse(in)
    }
    def ~[U](next: => Parser[U]): Parser[(T, U)] = new Parser[(T, U)] {
      def parse(in: String): Set[((T, U), String)] =
        self.parse(in).flatMap { case (a, middle) => next.parse(middle).map { case (b, rest) => ((a, b), rest) } }
    }
    def map[U](action: T => U): Parser[U] = new Parser[U] {
      def parse(in: String): Set[(U, String)] = self.parse(in).map { case (a, rest) => (action(a), rest) }
    }
  }

  def prefix(find: String => Option[String]): Parser[String] = new Parser[String] {
    def parse(in: String): Set[(String, String)] = find(in).map(found => (found, in.drop(found.length))).toSet
  }
  def p(text: String): Parser[String] = prefix(in => if (in.startsWith(text)) Some(text) else None)

  val digits: scala.util.matching.Regex = "[0-9]+".r
  val Number: Parser[Int] = prefix(in => digits.findPrefixOf(in)).map(_.toInt)
  lazy val Sum: Parser[Int] =
    (Product ~ p("+") ~ Sum).map { case ((left, _), right) => left + right } ||
    (Product ~ p("-") ~ Sum).map { case ((left, _), right) => left - right } || Product
  lazy val Product: Parser[Int] =
    (Atom ~ p("*") ~ Product).map { case ((left, _), right) => left * right } || Atom
  lazy val Atom: Parser[Int] = (p("(") ~ Sum ~ p(")")).map { case ((_, inside), _) => inside } || Number
  lazy val Ones: Parser[String] =
    (p("1") ~ Ones ~ Ones).map { case ((one, left), right) => one + left + right } || p("")

  /** The faster of two runs, after one to warm up. */
  def time[T](parser: Parser[T], input: String): Double = {
    val runs: List[Double] = List.fill(3) {
      val started: Long = System.nanoTime
      require(parser.parse(input).exists(_._2.isEmpty))
      (System.nanoTime - started) / 1e6
    }
    runs.tail.min
  }

  def main(arguments: Array[String]): Unit =
    println(s"${time(Sum, "(" * 8 + "1" + ")" * 8)} ${time(Ones, "1" * 15)}")
}

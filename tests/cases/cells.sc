// Spreadsheet cells and other small formats, with combinators built from lists of parsers.
sealed trait Cell
case class Num(n: Int) extends Cell
case class Ref(column: Int, row: Int) extends Cell
case class Call(name: String, args: List[Cell]) extends Cell
def some[A](p: Parser[A]): Parser[List[A]] = (p ~ many(p)).map { case (h, t) => h :: t }
def word(s: String): Parser[String] = s.foldRight(success(s))((c, rest) => elem(c) ~> rest)
def oneOf[A](ps: Parser[A]*): Parser[A] = ps.reduceLeft(_ | _)
def times[A](n: Int, p: Parser[A]): Parser[List[A]] = List.fill(n)(p).foldRight(success(List.empty[A])) { (q, acc) => for (x <- q; xs <- acc) yield x :: xs }
def not(p: Parser[Any]): Parser[Unit] = Parser(in => if (p.parse(in).isEmpty) LazyList(((), in)) else LazyList.empty)
def longest[A](p: Parser[A]): Parser[A] = Parser(in => p.parse(in).take(1))
def sepBy[A](p: Parser[A], c: Char): Parser[List[A]] = (p ~ many(elem(c) ~> p)).map(r => r._1 +: r._2) | success(Nil)
val nat = longest(some(elem(_.isDigit))).map(_.map(_.asDigit).reduce(_ * 10 + _))
val column = some(elem(('A' to 'Z').contains(_))).map(_.foldLeft(0)((n, c) => n * 26 + (c - 'A' + 1)))
lazy val cell: Parser[Cell] = oneOf[Cell](
  nat.map(Num),
  (column ~ nat).map((Ref.apply _).tupled),
  for {
    name <- oneOf(Seq("sum", "max", "m").map(word): _*)
    _ <- elem('(')
    args <- sepBy(defer(cell), ',')
    size = args.size
    if size != 3
    _ <- elem(')')
  } yield Call(name.capitalize, args))
val runs = many(for (c <- item; more <- longest(many(elem(c)))) yield s"${more.length + 1}$c").map(_.mkString("<", "|", ">"))
val ip = (nat.filter(_ < 256) ~ times(3, elem('.') ~> nat.filter(0 to 255 contains _))).map { case (a, r) => (a :: r).zipWithIndex.collect { case (b, i) if i % 2 == 0 => b << i }.sum }
val kw = (word("if") <~ not(elem(_.isLetter))).map(Left(_)) | longest(some(elem(_.isLetter))).map(cs => Right(cs.mkString))
def perm(cs: List[Char]): Parser[String] = if (cs.isEmpty) success("") else cs.map(c => elem(c).flatMap(x => perm(cs diff List(c)).map(x + _))).reduce(_ | _)
val tally = longest(many(item)).map(_.groupBy(identity).toList.map { case (c, l) => (c, l.size) }.sortBy(p => (-p._2, p._1)))
val windows = longest(many(item)).map(_.sliding(2).map(_.mkString).toList.distinct.sorted.reverse)
val scan = longest(many(elem('(').map(_ => 1) | elem(')').map(_ => -1))).map(_.scanLeft(0)(_ + _)).filter(_.forall(_ >= 0)).map(_.max)

// parsescope: mode=list
// Parsers that return functions, pass values on, and extend the library.
implicit class More[A](p: Parser[A]) {
  def as[B](value: B): Parser[B] = p.map(_ => value)
  def + : Parser[List[A]] = (p ~ many(p)).map { case x ~ xs => x :: xs }
  def <|>(q: => Parser[A]): Parser[A] = Parser(in => p.parse(in).take(1) match {
    case found if found.isEmpty => q.parse(in).take(1)
    case found => found
  })
  def times(n: Int): Parser[List[A]] =
    if (n == 0) success(Nil) else p.flatMap(x => times(n - 1).map(x :: _))
}
implicit def symbol(c: Char): Parser[Char] = elem(c)

def chain[A](operand: Parser[A], operator: Parser[(A, A) => A]): Parser[A] = {
  def rest(left: A): Parser[A] =
    (operator ~ operand).flatMap { case f ~ right => rest(f(left, right)) } | success(left)
  operand flatMap rest
}
def not(p: Parser[Any]): Parser[Unit] = Parser(in => if (p.parse(in).isEmpty) LazyList(((), in)) else LazyList.empty)

val digit = elem(c => '0' <= c && c <= '9').map(_ - '0')
val number = (digit.+ <~ not(digit)).map(_.foldLeft(0)(10 * _ + _))
val adding = elem('+').as((a: Int, b: Int) => a + b) | elem('-').as[(Int, Int) => Int](_ - _)
val scaling = elem('*').as[(Int, Int) => Int](_ * _) | elem('/').as[(Int, Int) => Int](_ / _)
lazy val sum: Parser[Int] = chain(chain(factor, scaling), adding)
lazy val factor: Parser[Int] = number | '(' ~> defer(sum) <~ ')'

val counted = digit.flatMap(item.times)
val balanced = for (as <- many('a'); _ <- elem('b').times(as.size); _ <- elem('c') times as.size) yield as.size
val committed = (elem('a').as(1) <|> (elem('a') ~ elem('b')).as(2)) <~ not(item)
val grouping = elem('a') ~> elem('b') ~ elem('c') <~ elem('d') ~ elem('e')

// Neither can be built: `many` and `chain` take their parsers by value.
lazy val nested: Parser[Any] = many(nested)
def again(n: Int): Parser[Int] = chain(again(n), adding)
val eager = defer(again(1))
def left(c: Char): Parser[Any] = left(c) ~ elem(c) | elem(c)
val leftWithArgument = defer(left('a'))

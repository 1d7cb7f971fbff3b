// parsescope: mode=list
// Forms of expression, pattern and definition.
import scala.annotation.tailrec
import scala.util.{Failure, Success, Try}

sealed abstract class Shape(val sides: Int) {
  def area: Double
  def describe = s"$sides sides, area $area"
}
case class Square(side: Double) extends Shape(4) { def area = side * side }
case class Triangle(base: Double, height: Double = 2) extends Shape(3) { val area = base * height / 2 }
case class Named(parts: String*) { override def toString = parts.mkString("::") }
case class Point(x: Int, y: Int) {
  def +(other: Point) = Point(x + other.x, y + other.y)
  def unary_- = Point(-x, -y)
}
object Point {
  val origin = Point(0, 0)
  def apply(both: Int): Point = Point(both, both)
}
object Even { def unapply(n: Int): Option[Int] = if (n % 2 == 0) Some(n / 2) else None }
case class TooBig(value: Int) extends Exception

val digits = many(elem(_.isDigit)).filter(_.nonEmpty).map(_.mkString)
val number = digits.map(_.toInt) <~ elem('.')
val word: Parser[String] = Parser(in => LazyList((in.mkString, Nil)))

val classes = number.map { n =>
  val moved = -(Point(n) + Point.origin.copy(y = 1))
  (Square(n), Triangle(height = 3, base = n).describe, Triangle(n).area, moved, moved.x, "" + List(Named("a", "b")))
}

val Limit = 10
val patterns = number.map {
  case 0 | 1 => "small"
  case Limit => "the limit"
  case whole @ Even(Even(quarter)) => s"$whole is four times $quarter"
  case n if n > 100 => { val big = "big"; big + "!" }
  case _ => "other"
}
val listPatterns = word.map(_.toList match {
  case Nil => "none"
  case List('a', rest @ _*) => "a then " + rest.length
  case first :: second :: Nil if first == second => "twins"
  case front :+ '!' => front.mkString
  case ('x' | 'y') +: _ => "axis"
  case _ :: _ => "some"
})
val Assignment = "([a-z]+)=(\\d+)".r
val regexPatterns = word.map { case Assignment(name, value) => Right((name, value.toInt)); case other => Left(other) }
val typePatterns = (number | item | success(List(1))).map {
  case n: Int => "int " + n
  case _: Char => "char"
  case other => other.isInstanceOf[List[_]].toString
}

def twice[A](f: A => A): A => A = f andThen f
def add(a: Int)(b: Int) = a + b
def total(xs: Int*) = xs.sum
def describe(n: Int) = "number"
def describe(s: String) = "text"
def unless(test: Boolean)(value: => Int) = if (test) 0 else value
implicit val base: Int = 7
def scaled(n: Int)(implicit factor: Int) = n * factor
val functions = number.map { n =>
  val increment = add(1) _
  val half: Int => Int = _ / 2
  val both = (a: Int, b: Int) => a * b
  (twice(increment)(n), (half compose increment)(n), List(1, 2).map(add(n)), total(n, n, 1), total(List(n, 2): _*),
   both.tupled((n, 3)), describe(n), describe("n"), unless(n == 0)(10 / n), scaled(n), scaled(n)(2), List(n).map((_: Int) + 1))
}

val locals = number.map { n =>
  @tailrec def count(left: Int, sum: Int = 0): Int = if (left == 0) sum else count(left - 1, sum + left)
  def isEven(k: Int): Boolean = k == 0 || isOdd(k - 1)
  def isOdd(k: Int): Boolean = k != 0 && isEven(k - 1)
  lazy val never = 1 / (n - n)
  val (quotient, remainder) = (n / 3, n % 3)
  (count(n), isEven(n % 100), quotient, remainder)
}

def firstFactor(n: Int): Int = {
  for (k <- 2 until n) if (n % k == 0) return k
  n
}
val imperative = number.map { n =>
  var (left, steps) = (n, 0)
  var trail = List[Int]()
  while (left > 1) {
    left = if (left % 2 == 0) left / 2 else 3 * left + 1
    steps += 1
    trail ::= left
  }
  var sum = 0
  trail.foreach(sum += _)
  (steps, sum, firstFactor(n))
}

val comprehensions = number.map { n =>
  (for (a <- (1 to n).toList; b <- a to n; sum = a + b if sum == n) yield (a, b),
   for (Some(x) <- List(Some(n), None)) yield x,
   for { a <- Option(n); b <- List(1).headOption } yield a + b)
}

def checked(n: Int) = if (n > 9) throw TooBig(n) else n
val exceptions = word.map { text =>
  val caught = try checked(text.toInt) catch { case TooBig(n) => -n; case _: NumberFormatException => 0 }
  (caught, Try(text.toInt).toOption, Try(checked(text.toInt)) match { case Success(_) => "fine"; case Failure(_) => "failed" })
}
val uncaught = word.map(text => try text.toInt catch { case _: ArithmeticException => 0 })
val classified = number.map { n =>
  try n match {
    case 0 => 1 / n
    case 1 => List[Int]().head
    case 2 => List(1)(n)
    case 3 => Map(1 -> 1)(n)
    case 4 => "x".toDouble.toInt
    case 5 => (None: Option[Int]).get
  } catch {
    case _: ArithmeticException => "arithmetic"
    case _: NoSuchElementException => "element"
    case _: IndexOutOfBoundsException => "index"
    case _: MatchError => "match"
    case _: RuntimeException => "other"
  }
}
val required = number.map { n => require(n < 5, "too big"); n }
val partial = number.map { case 1 => "one" }

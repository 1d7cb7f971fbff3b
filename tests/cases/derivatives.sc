// A lexer that is a plain function, written with its own regular expressions and operators.
abstract class Re
case object Never extends Re
case object Empty extends Re
case class Test(accepts: Char => Boolean) extends Re
case class Or(left: Re, right: Re) extends Re
case class Then(left: Re, right: Re) extends Re
case class Loop(body: Re) extends Re

def one(c: Char): Re = Test(_ == c)
implicit def spelled(text: String): Re = text.toList match {
  case Nil => Empty
  case c :: others => Then(one(c), others.mkString)
}
implicit class Operators(left: Re) {
  def |(right: Re): Re = (left, right) match {
    case (Never, _) => right
    case (_, Never) => left
    case _ => if (left == right) left else Or(left, right)
  }
  def &(right: Re): Re = if (left == Never) Never else if (left == Empty) right else Then(left, right)
  def % : Re = Loop(left)
  def + = left & %
}

def nullable: Re => Boolean = {
  case Empty | Loop(_) => true
  case Or(a, b) => nullable(a) || nullable(b)
  case Then(a, b) => nullable(a) && nullable(b)
  case _ => false
}
def derive(c: Char)(re: Re): Re = re match {
  case Test(accepts) if accepts(c) => Empty
  case Or(a, b) => derive(c)(a) | derive(c)(b)
  case Then(a, b) => derive(c)(a) & b | (if (nullable(a)) derive(c)(b) else Never)
  case Loop(body) => derive(c)(body) & re
  case _ => Never
}

case class Matching(re: Re) extends Parser[String, String] {
  def parse(in: String) = {
    val states = in.toList.scanLeft(re)((state, c) => derive(c)(state))
    states.zipWithIndex.collect { case (state, n) if nullable(state) => in.splitAt(n) }.lastOption.toSet
  }
}

val keywords = List[Re]("let", "in").reduceLeft(_ | _)
val kinds: List[(String, Re)] = List(("n", Test(_.isDigit).+), ("o", one('=') | "+"), ("w", " "))
def kind(name: String, re: Re) = Matching(re).map(text => (name, text))
lazy val lexer: Parser[String, List[(String, String)]] = {
  val token = kinds.foldLeft(kind("k", keywords))((all, next) => all || kind(next._1, next._2)) || kind("i", Test(_.isLetter) +)
  (token ~ lexer).map { case t ~ ts => if (t._1 == "w") ts else t :: ts } || p"".map(_ => Nil)
}

type Tokens = List[(String, String)]
case class Kind(name: String) extends Parser[Tokens, String] {
  def parse(in: Tokens) = if (in.nonEmpty && in.head._1 == name) Set((in.head._2, in.tail)) else Set()
}
implicit def exactly(token: (String, String)): Parser[Tokens, String] = new Parser[Tokens, String] {
  def parse(in: Tokens) = in.headOption.filter(_ == token).map(t => (t._2, in.tail)).toSet
}

type Meaning = Map[String, Int] => Int
lazy val Expr: Parser[Tokens, Meaning] =
  (("k", "let") ~ Kind("i") ~ ("o", "=") ~ Expr ~ ("k", "in") ~ Expr).map[Meaning] {
    case _ ~ x ~ _ ~ bound ~ _ ~ body => env => body(env + (x -> bound(env)))
  } ||
  (Leaf ~ ("o", "+") ~ Expr).map[Meaning] { case a ~ _ ~ b => env => a(env) + b(env) } || Leaf
lazy val Leaf: Parser[Tokens, Meaning] =
  Kind("n").map[Meaning](n => _ => n.toInt) || Kind("i").map[Meaning](x => _(x))
val Value = Expr.map(_(Map()))

// Scala 3 coursework that imports its lexer, and spells out the library.
import $file.lexer, lexer.{*, given}
import Token.*

case class ~[+A, +B](first: A, second: B)

type IsSeq[I] = I => Seq[?]
abstract class Parser[I, T](using asSeq: I => Seq[?]):
  def parse(in: I): Set[(T, I)]
  def parse_all(in: I): Set[T] = for (value, rest) <- parse(in) if asSeq(rest).isEmpty yield value

class AltParser[I: IsSeq, T](p: => Parser[I, T], q: => Parser[I, T]) extends Parser[I, T]:
  def parse(in: I) = p.parse(in) | q.parse(in)
class SeqParser[I: IsSeq, T, S](p: => Parser[I, T], q: => Parser[I, S]) extends Parser[I, T ~ S]:
  def parse(in: I) = p.parse(in).flatMap((a, mid) => q.parse(mid).map((b, rest) => (new ~(a, b), rest)))
class MapParser[I: IsSeq, T, S](p: => Parser[I, T], f: T => S) extends Parser[I, S]:
  def parse(in: I) = p.parse(in).map((a, rest) => (f(a), rest))

extension [I: IsSeq, T](p: Parser[I, T]) {
  def ||(q: => Parser[I, T]) = AltParser(p, q)
  def ~[S](q: => Parser[I, S]) = SeqParser(p, q)
  def map[S](f: => T => S) = MapParser(p, f)
}

type Tokens = List[Token]
case class Pick[T](test: PartialFunction[Token, T]) extends Parser[Tokens, T]:
  def parse(in: Tokens) = in.take(1).collect(test).map((_, in.tail)).toSet

given Conversion[Token, Parser[Tokens, Token]] with
  def apply(wanted: Token) = Pick { case `wanted` => wanted }
extension (context: StringContext)
  def p(holes: Any*): Parser[Tokens, Token] = Word(context.s(holes*))

def Listed[I, T, S](item: => Parser[I, T], gap: => Parser[I, S])(using I => Seq[?]): Parser[I, List[T]] =
  (item ~ gap ~ Listed(item, gap)).map { case x ~ _ ~ xs => x :: xs } || item.map(List(_))

enum Tree:
  case Leaf(value: Int | String)
  case Node(label: String, children: Tree*)
import Tree.{Leaf, Node as Branch}

val Id = Pick { case Name(text) => text }
lazy val Sum: Parser[Tokens, Tree] =
  (Atom ~ p"+" ~ Sum).map(parts => Branch("+", parts.first.first, parts.second))
  || Atom
lazy val Atom: Parser[Tokens, Tree] =
  Id.map(Leaf(_))
    ||
  Pick { case Number(n) => Leaf(n) }
    || (p"(" ~ Sum ~ p")").map { case _ ~ inside ~ _ => inside }
lazy val Command: Parser[Tokens, Tree] =
  (Id ~ p":=" ~ Sum).map:
    case name ~ _ ~ value => Branch(name, value)
  || (Word("print") ~ Listed(Sum, p",")).map { case _ ~ items => Branch("print", items*) }
lazy val Program = Listed(Command, Semi)
lazy val Later: Parser[Tokens, Tree] = Atom ~ p"," ~ Unfinished || Atom
lazy val Unfinished: Parser[Tokens, Tree] = ???
val Nested = Id.map(name => Sum.parse_all(tokenise(s"$name + 1")).toList)

@main def test(path: String): Unit =
  println(Program.parse_all(tokenise("x := 1 + 2; print x, (3)")))
  println(Program.parse_all(tokenise(os.read(os.pwd / path))))

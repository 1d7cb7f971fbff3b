// The lexer that `parser.sc` imports: Scala 3's spelling of conversions and extensions.
enum Re:
  case Never, Empty
  case AnyOf(chars: Set[Char])
  case Or(left: Re, right: Re)
  case Then(left: Re, right: Re)
  case Loop(body: Re)

  def nullable: Boolean = this match
    case Empty | Loop(_) => true
    case Or(a, b) => a.nullable || b.nullable
    case Then(a, b) => a.nullable && b.nullable
    case _ => false
import Re.*

given Conversion[String, Re] = _.foldRight(Empty: Re)((c, rest) => Then(AnyOf(Set(c)), rest))

extension (re: Re)
  def |(other: Re): Re = if re == Never then other else if other == Never then re else Or(re, other)
  def ~(next: Re): Re = if re == Never then Never else Then(re, next)
  def % = Loop(re)
  def after(c: Char): Re = re match
    case AnyOf(chars) if chars(c) => Empty
    case Or(a, b) => a.after(c) | b.after(c)
    case Then(a, b) => a.after(c) ~ b | (if a.nullable then b.after(c) else Never)
    case Loop(body) => body.after(c) ~ re
    case _ => Never

extension (kind: String) def $(re: Re) = (kind, re)

enum Token derives CanEqual:
  case Word(text: String)
  case Name(text: String)
  case Number(value: Int)
  case Semi

val digit = AnyOf(('0' to '9').toSet)
val letter = AnyOf(('a' to 'z').toSet)
val kinds = List(
  "word" $ "print" | ":=" | "+" | "(" | ")" | "," | ";",
  "name" $ letter ~ letter.%,
  "number" $ digit ~ digit.%,
  "space" $ " ",
)

def tokenise(text: String): List[Token] =
  if text.isEmpty then Nil
  else
    val lengths = kinds.map: (kind, re) =>
      (kind, text.scanLeft(re)(_ after _).lastIndexWhere(_.nullable))
    val (kind, length) = lengths.maxBy(_._2)
    if length < 1 then throw Exception(s"no token starts with ${text.head}")
    val (found, rest) = text.splitAt(length)
    val token = kind match
      case "word" => Some(if found == ";" then Token.Semi else Token.Word(found))
      case "name" => Some(Token.Name(found))
      case "number" => Some(Token.Number(found.toInt))
      case _ => None
    token ++: tokenise(rest)
end tokenise

// for-notation is flatMap in disguise: each line runs a parser
// on what the line above left, and gives its value a name.
case class If(test: Char, yes: Char, no: Char)

def word(letters: List[Char]): Parser[Unit] = letters match {
  case Nil => many(elem(' ')).map(_ => ())
  case first :: others => elem(first) ~> word(others)
}
val name: Parser[Char] = elem(_.isLetter) <~ many(elem(' '))

val conditional: Parser[If] =
  for {
    _    <- word("if".toList)
    test <- name
    _    <- word("then".toList)
    yes  <- name
    _    <- word("else".toList)
    no   <- name
  } yield If(test, yes, no)

println(conditional.parse("if a then b else c".toList))
println(conditional.parse("if a then b".toList))

// The parser for the closing tag is built from the name in the
// opening one. No context-free grammar can demand that.
case class Element(name: String, children: List[Element])

def exactly(text: List[Char]): Parser[Unit] = text match {
  case Nil => success(())
  case first :: others => elem(first) ~> exactly(others)
}
val name = many(elem(_.isLetter)).filter(_.nonEmpty).map(_.mkString)

lazy val element: Parser[Element] =
  for {
    tag      <- elem('<') ~> name <~ elem('>')
    children <- many(element)
    _        <- exactly(s"</$tag>".toList)
  } yield Element(tag, children)

println(element.parse("<p><b></b></p>".toList))
println(element.parse("<p><b></p></b>".toList))  // crossed tags
println(element.parse("<ul><li></li><li></li></ul>".toList))

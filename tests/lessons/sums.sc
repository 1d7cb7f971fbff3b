val Number = RegexParser("[0-9]+".r).map(_.toInt)
lazy val Sum: Parser[String, Int] =
  (Number ~ p"+" ~ Sum).map{ case ((left, _), right) => left + right } || Number

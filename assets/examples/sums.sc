// Each token also takes the spaces after it, so no other rule
// has to think of them. <~ and ~> keep the side they point to.
def token[A](p: Parser[A]): Parser[A] = p <~ many(elem(' '))

val number: Parser[Int] = token(
  many(elem(_.isDigit)).filter(_.nonEmpty).map(_.mkString.toInt))

lazy val sum: Parser[Int] =
  (operand ~ many(token(elem('+')) ~> operand)).map {
    case (first, others) => first + others.sum
  }
lazy val operand: Parser[Int] =
  number | (token(elem('(')) ~> sum <~ token(elem(')')))

// The longest parse comes first; the others wait to be demanded.
println(sum.parse("1 + 23".toList))
println(sum.parse("(1 + 2) + 3".toList))
println(sum.parse(" 1".toList))  // nothing takes a leading space

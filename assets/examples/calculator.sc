// One rule for each level of precedence: * binds tighter
// than + and -, because a Sum is made of Products.
lazy val Sum: Parser[String, Int] =
  (Product ~ p"+" ~ Sum).map{ case ((x, _), y) => x + y } ||
  (Product ~ p"-" ~ Sum).map{ case ((x, _), y) => x - y } ||
  Product
lazy val Product: Parser[String, Int] =
  (Factor ~ p"*" ~ Product).map{ case ((x, _), y) => x * y } ||
  Factor
lazy val Factor: Parser[String, Int] =
  (p"(" ~ Sum ~ p")").map{ case ((_, x), _) => x } ||
  Number
lazy val Number = RegexParser("[0-9]+".r).map(_.toInt)

println(Sum.parse("1+2*3"))
println(Sum.parse("(1+2)*3"))
println(Sum.parse("9-3-2"))  // 8, because Sum groups to the right
println(Sum.parse("1 + 2"))  // no rule reads a space

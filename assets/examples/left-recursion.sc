// 9-3-2 should group to the left, so this rule starts with
// itself. It then calls itself before it has read anything.
lazy val Diff: Parser[String, Int] =
  (Diff ~ p"-" ~ Number).map{ case ((x, _), y) => x - y } ||
  Number

// The cure: read one number, then all that is taken from it.
lazy val Mended: Parser[String, Int] =
  (Number ~ Taken).map{ case (x, ys) => x - ys.sum }
lazy val Taken: Parser[String, List[Int]] =
  (p"-" ~ Number ~ Taken).map{ case ((_, y), ys) => y :: ys } ||
  p"".map{ _ => Nil }

lazy val Number = RegexParser("[0-9]+".r).map(_.toInt)

// parsescope: rule=Diff
println(Diff.parse("9-3-2"))  // never returns
println(Mended.parse("9-3-2"))

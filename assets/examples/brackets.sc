// Balanced brackets: one pair around a balanced text, then
// another balanced text. The value is the depth of nesting.
lazy val Nest: Parser[String, Int] =
  (p"(" ~ Nest ~ p")" ~ Nest).map{
    case (((_, inside), _), after) => (inside + 1).max(after)
  } ||
  p"".map{ _ => 0 }

println(Nest.parse("(())()"))
println(Nest.parse("((()))"))
println(Nest.parse("(()"))  // only the empty prefix is balanced

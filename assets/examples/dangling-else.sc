// With two ifs and one else, either if can own the else.
// The grammar is ambiguous: one input has two complete parses.
abstract class Tree
case class If(test: String, yes: Tree) extends Tree
case class IfElse(test: String, yes: Tree, no: Tree) extends Tree
case class Do(name: String) extends Tree

val Name = RegexParser("[a-z]".r)
val Test = (p"if " ~ Name ~ p" ").map{ case _ ~ x ~ _ => x }

lazy val Stmt: Parser[String, Tree] =
  (Test ~ Stmt).map[Tree]{ case x ~ a => If(x, a) } ||
  (Test ~ Stmt ~ p" else " ~ Stmt).map[Tree]{
    case x ~ a ~ _ ~ b => IfElse(x, a, b)
  } ||
  Name.map[Tree](Do)

println(Stmt.parse("if p if q x else y"))
println(Stmt.parse("if p x else y"))
println(Stmt.parse("if p if q x else y else z"))

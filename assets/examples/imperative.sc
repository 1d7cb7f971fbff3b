// A small imperative language. The lexer is a plain function,
// and every rule reads the list of tokens that it returns.
def tokenise(text: String): List[String] =
  "[a-z]+|[0-9]+|:=|\\S".r.findAllIn(text).toList

abstract class Tree
case class Leaf(text: String) extends Tree
case class Op(op: String, left: Tree, right: Tree) extends Tree
case class Assign(name: String, value: Tree) extends Tree
case class While(test: Tree, body: List[Tree]) extends Tree

// One token, if all of it matches a regex.
case class Tok(shape: String) extends Parser[List[String], String] {
  def parse(tokens: List[String]) = tokens match {
    case next :: rest if next.matches(shape) => Set((next, rest))
    case _ => Set()
  }
}
val Name = Tok("[a-z]")
val Operand = (Name || Tok("[0-9]+")).map[Tree](Leaf)

lazy val Expr: Parser[List[String], Tree] =
  (Operand ~ Tok("[-+<]") ~ Expr).map[Tree]{
    case x ~ op ~ y => Op(op, x, y)
  } || Operand
lazy val Stmt: Parser[List[String], Tree] =
  (Name ~ Tok(":=") ~ Expr).map[Tree]{
    case x ~ _ ~ e => Assign(x, e)
  } ||
  (Tok("while") ~ Expr ~ Tok("do") ~ Stmts ~ Tok("end")).map[Tree]{
    case _ ~ test ~ _ ~ body ~ _ => While(test, body)
  }
lazy val Stmts: Parser[List[String], List[Tree]] =
  (Stmt ~ Tok(";") ~ Stmts).map{ case s ~ _ ~ ss => s :: ss } ||
  Stmt.map(List(_))

println(Stmts.parse(tokenise("x := 1; y := x + 2")))
println(Stmts.parse(tokenise("while x < 9 do x := x + 1 end")))
println(Stmts.parse(tokenise("x := 1 y := 2")))  // the ; is missing

// parsescope: mode=list
// Lazy-list style inside an object, with helpers built by folds.
object Json {
  sealed trait Value
  case object Null extends Value
  case class Bool(value: Boolean) extends Value
  case class Num(value: Double) extends Value
  case class Str(value: String) extends Value
  case class Arr(items: List[Value]) extends Value
  case class Obj(fields: List[(String, Value)]) extends Value

  def oneOf(options: String): Parser[Char] = options.toList.map(c => elem(c)).reduce(_ | _)
  def word(text: String): Parser[String] =
    text.foldRight(success(""))((c, rest) => (elem(c) ~ rest).map { case head ~ tail => head +: tail })
  def some[A](p: Parser[A]) = for (first <- p; others <- many(p)) yield first :: others
  def separated[A](p: => Parser[A], by: Char): Parser[List[A]] =
    (p ~ many(symbol(by) ~> p)).map(pair => pair._1 :: pair._2) | success(List.empty[A])

  val spaces = many(oneOf(" \n\t"))
  def symbol(c: Char) = elem(c) <~ spaces

  private val escapes = Map('n' -> '\n', 't' -> '\t')
  val string = {
    val plain = elem(c => c != '"' && c != '\\')
    val escaped = elem('\\') ~> item.map(c => escapes.getOrElse(c, c))
    (elem('"') ~> many(plain | escaped) <~ symbol('"')) map (_.mkString)
  }
  val number = for {
    sign <- elem('-').optional
    whole <- some(elem(_.isDigit))
    fraction <- (elem('.') ~> some(elem(_.isDigit))).optional
    text = (sign.toList ++ whole ++ fraction.fold(List[Char]())('.' :: _)).mkString
    if !text.startsWith("00")
  } yield Num(text.toDouble)

  def value: Parser[Value] = (
      word("null").map(_ => Null)
    | (word("true") | word("false")).map(text => Bool(text.toBoolean))
    | number
    | string.map(Str)
    | (symbol('[') ~> separated(value, ',') <~ elem(']')).map(Arr.apply)
    | (symbol('{') ~> separated((string <~ symbol(':')) ~ value, ',') <~ elem('}')).map(Obj(_))
  ) <~ spaces
}

// Scala 2, where indentation means nothing.
import scala.language.reflectiveCalls

def sign(n: Int) =
      if (n < 5)
  "small"
    else if (n < 50) "middling"
else
        "big"

   def twice(n: Int) =
  n * 2
def name(n: Int) = n match
{
      case 2 =>
  val word = "two"
        word
  case _ => sign(n)
}

lazy val Item: Parser[String, String] =
   (p"(" ~ Items ~ p")")
 .map { case ((_, items), _) => items.mkString("+") } ||
   RegexParser("[0-9]+".r).map(n => name(twice(n.toInt)))

      sign(1)

/* A list
   with commas.
*/
lazy val Items: Parser[String, List[String]] =
((Item ~ p"," ~ Items).map { case ((first, _), others) => first :: others } ||
   Item.map(List(_)))

sign(2)

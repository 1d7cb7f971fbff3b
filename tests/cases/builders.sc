// parsescope: mode=list
// Local builders, small sets and maps, and functions made of others.
import scala.collection.mutable
import scala.collection.mutable.ListBuffer

val chars: Parser[List[Char]] = Parser(in => LazyList((in, Nil)))

val built = chars.map { cs =>
  val text = new StringBuilder("<")
  for (c <- cs) if (c.isDigit) text.append(c.asDigit + 1).append(';') else text += c
  text ++= ">"
  (text.length, text.toString)
}
val words = chars.map { cs =>
  val found = ListBuffer[String]()
  val word = new StringBuilder
  for (c <- cs :+ ' ') {
    if (c != ' ') word += c
    else if (word.nonEmpty) { found += word.result(); word.clear() }
  }
  found.toList
}
val counts = chars.map { cs =>
  val seen = mutable.Map[Char, Int]()
  val kinds = mutable.Set.empty[Boolean]
  cs.foreach { c => seen(c) = seen.getOrElse(c, 0) + 1; kinds += c.isLetter }
  seen -= ' '
  (seen.toList.sorted, kinds.size)
}
val ordered = chars.map(_.take(4)).map { cs =>
  val set = cs.toSet
  (set.mkString, set.headOption, set.map(_.toUpper).toList, set.drop(1).toList, cs.zipWithIndex.toMap.toList)
}
val weights = Map('a' -> 10, 'b' -> 20)
val defaults = chars.map(cs => (cs.map(weights.withDefaultValue(0)), cs.map(weights.withDefault(_.toInt)), (weights -- cs).size))
val digit: PartialFunction[Char, Int] = { case c if c.isDigit => c.asDigit }
val space: PartialFunction[Char, Int] = { case ' ' => -1 }
val joined = chars.map(_.collect(digit orElse space))
val widened = chars map[Double] (cs => cs.length)

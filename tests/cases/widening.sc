// A whole number becomes a Double beside one, unless a type is declared.
val digit = RegexParser("[0-9]".r).map(_.toInt)
val branches = digit.map(n => ((if (n > 5) 1.5 else 1) / 2).toString)
val cases = digit.map { case 0 => 0.5; case _ => 3 }.map(x => (x / 2).toString)
val declared = digit.map[Any](n => if (n > 5) 1.5 else 1).map(_.toString)
val computed = digit.map(n => ((if (n > 5) 1.5 else n + 1) / 2).toString)
val listed = digit.map(n => (List(n, 2.5), Set(1, 0.5).sum, Seq(1, 2).map(_ / 2)).toString)
def loose(items: Any*) = items.mkString(" ")
def alike[T](items: T*) = items.mkString(" ")
val anything: List[Any] = List(1, 2.5)
val mixed = digit.map(n => List(loose(n, 2.5), alike(n, 2.5), List[Any](n, 2.5), anything, List(n, "a", 2.5)).toString)
val unknown = digit.map(n => (n, n.toString)).map { case (number, text) => List(number, text, 2.5).toString }

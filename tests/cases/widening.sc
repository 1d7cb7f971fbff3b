// A whole number becomes a Double beside one, unless a type is declared.
val digit = RegexParser("[0-9]".r).map(_.toInt)
val branches = digit.map(n => ((if (n > 5) 1.5 else 1) / 2).toString)
val cases = digit.map { case 0 => 0.5; case _ => 3 }.map(x => (x / 2).toString)
val declared = digit.map[Any](n => if (n > 5) 1.5 else 1).map(_.toString)
val computed = digit.map(n => ((if (n > 5) 1.5 else n + 1) / 2).toString)

// parsescope: mode=list
// The everyday methods, each as the action of a parser that reads all of the input.
val chars: Parser[List[Char]] = Parser(in => LazyList((in, Nil)))
val text: Parser[String] = chars.map(_.mkString)
val numbers: Parser[List[Int]] = text.map(_.split(",").toList.filter(_.nonEmpty).map(_.trim.toInt))

val slices = text.map(s => List(s.take(2), s.drop(2), s.takeRight(2), s.dropRight(1), s.slice(1, 3), s.reverse, s.take(-1)))
val edges = text.map(s => (s.head, s.last, s.tail, s.init, s(1), s.charAt(0), s.codePointAt(1), s.substring(1), s.substring(1, 2)))
val searches = text.map(s => (s.indexOf("l"), s.lastIndexOf('l'), s.indexOf('o', 5), s.contains("lo"), s.contains('z'), s.startsWith("He"), s.startsWith("l", 2), s.endsWith("d"), s.indexWhere(_ == ' '), s.count(_.isLower)))
val cases = text.map(s => List(s.toUpperCase, s.toLowerCase, s.capitalize, s.trim, s.stripPrefix("He"), s.stripSuffix("ld"), s * 2, s.replace("l", "L"), s.replace('o', '0'), s.distinct, s.sorted, s.padTo(4, '.').mkString))
val spans = text.map(s => (s.span(_.isLetter), s.splitAt(3), s.partition(_.isUpper), s.takeWhile(_ != 'o'), s.dropWhile(_ != 'o'), s.filterNot("aeiou".contains(_)), s.map(_.toUpper), s.flatMap(c => s"$c-"), s.grouped(4).toList))
val splits = text.map(s => List(s.split(",").toList, s.split(' ').toList, s.split("[ ,]+").toList, s.split("").toList, s.split(",", -1).toList, s.split(",", 2).toList))
val regexes = text.map(s => (s.matches("[A-Z].*"), s.replaceAll("(l+)", "<$1>"), s.replaceFirst("[aeiou]", "_"), "\\w+".r.findAllIn(s).toList, "o.".r.findFirstIn(s), "H|He".r.findPrefixOf(s), "(\\w)(\\w)".r.findPrefixMatchOf(s).map(m => (m.group(2), m.end, m.after.toString)), "o".r.replaceAllIn(s, m => m.start.toString)))
val ordered = text.map(s => (s < "M", s compareTo "ad", s >= "Hello", s == "abc", s != "", s.equalsIgnoreCase("ABC"), s.isEmpty, s.length, s.forall(_.isLetter), s.exists(_.isSpaceChar)))
val conversions = text.map(s => (s.toInt + 1, s.toLong * 2, s.toDouble / 4, BigInt(s).pow(20), Integer.parseInt(s, 16), s.map(_.asDigit).sum, s.toInt.toBinaryString, s.toInt.toHexString))
val characters = item.map(c => (c.isDigit, c.isLetter, c.isLetterOrDigit, c.isUpper, c.isWhitespace, c.toLower, c.toInt, c - '0', (c + 1).toChar, c.toString, c < 'a', c == 65, c + "!", ('a' to 'f').contains(c), Set('x', '7')(c), Character.isDigit(c)))

val summaries = numbers.map(xs => (xs.sum, xs.product, xs.length, xs.isEmpty, xs.headOption, xs.lastOption, xs.reduceOption(_ - _), xs.foldLeft(100)(_ - _), xs.foldRight(0)(_ - _), (0 /: xs)(_ * 2 + _), xs.scanLeft(0)(_ + _), xs.mkString("<", "|", ">")))
val extremes = numbers.map(xs => (xs.max, xs.min, xs.maxBy(x => -x), xs.minBy(_ % 3), xs.reduce(_ max _), xs.reduceRight(_ - _), xs.head, xs.last, xs.init, xs(1), xs.lift(7)))
val arranged = numbers.map(xs => List(xs.sorted, xs.sortBy(_ % 2), xs.sortWith(_ > _), xs.distinct, xs.reverse, xs.diff(List(1)), xs.intersect(List(1, 3)), xs.filter(_ > 1), xs.indices.toList))
val joined = numbers.map(xs => List(0 :: xs, xs :+ 0, 0 +: xs, xs ++ xs, xs ::: List(9), 1 :: 2 :: xs ::: Nil, List(xs, xs).flatten, xs.foldRight(List(0))(_ :: _), (0 :: xs) updated (0, 7), xs.flatMap(x => List.fill(x)(x)), List.tabulate(3)(_ * 2), List.range(1, 4), (10 to 1 by -4).toList, (0 until xs.size).toList))
val paired = numbers.map(xs => (xs.zipWithIndex, xs.zip(xs.drop(1)), xs.map(x => (x, -x)).unzip, xs.sliding(2).toList, xs.tails.toList, xs.inits.toList, List(xs, xs).transpose, xs.lastIndexWhere(_ < 2), xs.groupBy(_ % 2).toList.sortBy(_._1), xs.collect { case x if x > 1 => x * x }, xs.collectFirst { case 1 => "one" }, xs.find(_ > 3), xs.indexOf(1), xs.startsWith(List(3, 1))))
val options = numbers.map(_.headOption).map(o => (o.isDefined, o.getOrElse(-1), o.map(_ + 1), o.flatMap(x => if (x > 2) Some(x) else None), o.orElse(Some(0)), o.filter(_ < 0), o.toList, o.fold("none")(_.toString), o.contains(3), o.exists(_ > 0), List(o, None).flatten))
val sets = numbers.map(_.toSet).map(s => ((s + 9).toList.sorted, (s - 1).size, (s & Set(1, 2)).toList.sorted, (s | Set(0)).toList.sorted, (s -- Set(3)).toList.sorted, s.subsetOf(Set(1, 3, 4, 5)), s == Set(5, 4, 3, 1), s.map(_ % 2).size))
val names = Map(1 -> "one", 3 -> "three")
val maps = numbers.map(xs => (xs.map(names.get), xs.zip(xs).contains(1, 1), xs.map(names.getOrElse(_, "?")), xs.filter(names.contains), xs.collect(names), (names + (4 -> "four")).keys.toList.sorted, names.updated(1, "uno")(1), names.map { case (k, v) => (v, k) }.toList.sorted, xs.map(x => x -> x * x).toMap.values.sum))
val arithmetic = numbers.map { xs =>
  val List(a, b) = xs
  (a / b, a % b, -a, a.abs, a min b, math.max(a, b), a & b, a | b, a ^ b, a << 2, a >> 1, a.toDouble / b, math.pow(a, 2), math.sqrt(16), (a * 1.5).toInt, math.round(a / 2.0), math.floor(a / 2.0), a -1, 0x1F, 1e3)
}
val printed = numbers.map(xs => List(xs.toString, (xs, "a", 'b').toString, Some(xs.headOption).toString, "n=" + xs.size + 1, 1 + xs.size + "!", s"${xs.size * 0.5} and $$", f"${xs.sum / 3.0}%.2f|${xs.size}%3d|${xs.size}%-3d|${xs.size}%03d", "%s-%s".format(1, "b"), raw"a\nb", (xs.sum * 1e7).toString, """|a
  |b""".stripMargin, ().toString, Set(1).toString, Map(1 -> 2).toString))

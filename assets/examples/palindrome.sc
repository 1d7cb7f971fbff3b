// A palindrome is a letter on both sides of a palindrome,
// or one letter, or nothing. Every prefix that is one gives a pair.
lazy val Pal: Parser[String, String] =
  (p"a" ~ Pal ~ p"a").map{ case ((x, y), z) => x + y + z } ||
  (p"b" ~ Pal ~ p"b").map{ case ((x, y), z) => x + y + z } ||
  p"a" || p"b" || p""

println(Pal.parse("abaaaba"))
println(Pal.parse("abba"))
println(Pal.parse("abab"))

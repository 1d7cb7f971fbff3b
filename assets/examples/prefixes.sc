// "in" is a prefix of "int". A set keeps both readings; in
// first mode "in" wins for good, and "int x" has no parse.
val Keyword = p"in" || p"int"
val Line = Keyword ~ p" " ~ RegexParser("[a-z]+".r)

println(Line.parse("int x"))
println(Line.parse("in x"))
println(Keyword.parse("integer"))

// ~ joins two parsers and pairs their values. It always joins
// two, so a longer sequence gives pairs nested to the left.
val Digit = RegexParser("[0-9]".r)
val Triple = p"(" ~ Digit ~ p")"

println(Triple.parse("(7)!"))
println(Triple.parse("(7)"))
println(Triple.parse("(77)"))  // no pair at all

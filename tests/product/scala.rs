//! Scala that the Scala 2 cases cannot show: Scala 3, files with their own library, messages
//! and limits.

pub const TOKENS: &str = r#"
abstract class Parser[I <% Seq[_], T] { def parse(in: I): Set[(T, I)] }
type Token = (String, String)
case class TknParser(kind: String, text: String) extends Parser[List[Token], String] {
  def parse(in: List[Token]) = if (in.headOption == Some((kind, text))) Set((text, in.tail)) else Set()
}
def words(kinds: Map[String, String], text: String) =
  text.toList.map(c => (kinds.getOrElse(c.toString, "o"), c.toString))
val KINDS = Map(" " -> "w", "x" -> "i")
lazy val Twice: Parser[List[Token], Any] = TknParser("i", "x") ~ TknParser("o", "+")
"#;

/// Runs the first of some files. Gives the pairs if there are any, and otherwise the message.
pub fn run_files(files: &[(&str, &str)], input: &str, options: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let mut command = crate::parsescope();
    command.current_dir(folder.path()).args(["run", files[0].0, "--input", input]).args(options);
    let output = command.output().unwrap();
    assert!(matches!(output.status.code(), Some(0..=3)), "{output:?}");
    let text = if output.status.success() { output.stdout } else { output.stderr };
    String::from_utf8(text).unwrap().trim_end().to_owned()
}

pub fn run(grammar: &str, input: &str) -> String {
    run_files(&[("g.sc", grammar)], input, &["--all"])
}

#[test]
fn a_val_may_be_another_name_for_an_object() {
    let atoms = "object Atoms { val a = p\"a\"; case class Leaf(s: String) }";
    let grammar = "import $file.atoms\nval A = atoms.Atoms\nimport A._
        val s = A.a.map(Leaf).map { case A.Leaf(text) => text }";
    assert_eq!(run_files(&[("g.sc", grammar), ("atoms.sc", atoms)], "a", &[]), r#"("a", "")"#);
}

#[test]
fn a_character_becomes_a_number_wherever_one_is_declared() {
    let grammar = r#"case class Code(n: Int)
        def first(text: String): Int = text(0)
        val s = (CharParser('a') ~ p"b").map { case (c, text) => (Code(c), first(text)) }"#;
    assert_eq!(run(grammar, "ab"), r#"((Code(97), 98), "")"#);
}

#[test]
fn sequences_maps_and_cases_are_partial_functions() {
    let grammar = r#"val cases: PartialFunction[Int, Int] = { case 0 => 7 }
        val s = p"".map(_ => for (f <- List(List(5), Map(1 -> 6), cases); n <- 0 to 1)
          yield f.applyOrElse(n, (k: Int) => k - 2))"#;
    assert_eq!(run(grammar, ""), r#"(List(5, -1, -2, 6, 7, -1), "")"#);
}

#[test]
fn an_operator_for_two_tokens_leaves_rules_to_the_library() {
    let grammar = r#"
        case class Sign(text: String)
        implicit def sign(it: Sign): Parser[String, String] = StrParser(it.text)
        implicit def pairs(it: Sign) = new { def ~(next: Sign) = new SeqParser(sign(it), sign(next)) }
        lazy val s: Parser[String, Any] = Sign("-") ~ s || Sign("a") ~ Sign("b")"#;
    assert_eq!(run(grammar, "-ab"), r#"(("-", ("a", "b")), "")"#);
}

#[test]
fn newer_library_functions_and_quoting_by_reflection() {
    let grammar = r#"
        def quote(text: String) = { import scala.reflect.runtime.universe._; Literal(Constant(text)).toString }
        val s = p"".map(_ => (quote("a\n\"").toList.size, Set.from('a' to 'b'), Option.when(1 > 2)(???)))"#;
    assert_eq!(run(grammar, ""), r#"((7, Set('a', 'b'), None), "")"#);
}

#[test]
fn what_would_only_be_approximated_is_refused() {
    for (action, refusal) in [
        ("val b = new StringBuilder; val c = b; c.append(x); b.toString", "through another name"),
        ("Same(x)", "its own `equals`"),
        ("\"%,s\".format(x)", "the format `%,s`"),
        ("x match { case s\"a$more\" => more }", "an interpolated pattern"),
    ] {
        let class = "case class Same(s: String) { override def equals(other: Any) = true }";
        let message = run(&format!("{class}\nval s = p\"a\".map {{ x => {action} }}"), "a");
        assert!(
            message.starts_with("error[unsupported]") && message.contains(refusal),
            "{message}"
        );
    }
}

#[test]
fn layout_does_not_change_what_is_defined() {
    for grammar in [
        "case class Unused(n: Int)\n\n// rules\n{\nlazy val s = a ~ p\"b\"\nlazy val a = p\"a\"\n}",
        "lazy val s =\n  a ~ b\n\n  lazy val a = p\"a\"\n  lazy val b = p\"b\"\nprintln(1)",
        "val s =\n  p\"x\"\n    || // or\n  p\"a\"\n  ~ p\"b\"",
        "val a =\n  p\"x\" ||\n  p\"a\"\n\n/* two\n lines\n*/ \nval s = a ~ p\"b\"",
        "val a =\n  if (1 > 2)\n    p\"x\"\n    else if (1 > 3) p\"y\"\nelse\n  p\"a\"\nval s = a ~ p\"b\"",
        "val a = 1 match\n{\n  case 1 => p\"a\"\n}\nval s = a ~ p\"b\"",
        "def a() = {\n  val text =\n  \"a\"\n  StrParser(text)\n}\nval s = a() ~ p\"b\"",
        "val a = p\"a\"\n@\nval s = a ~ p\"b\"",
        "@main def go() =\n  val a = p\"a\"\n  lazy val s: Parser[String, Any] = a ~ p\"b\"\n  println(s)",
        "trait A { def a = p\"a\"; def b: Parser[String, String]; def s = a ~ b }\nobject B extends A { val b = p\"b\" }",
    ] {
        assert_eq!(run(grammar, "ab"), r#"(("a", "b"), "")"#, "{grammar}");
    }
}

#[test]
fn operators_without_brackets_take_several_arguments() {
    let grammar = r#"val s = p"a".map(_ => StringContext treatEscapes "a\\tb" replace ("b", "c"))"#;
    assert_eq!(run(grammar, "a"), r#"("a\tc", "")"#);
}

#[test]
fn a_spelled_out_lazy_list_library_sets_the_mode_and_keeps_its_additions() {
    let grammar = r#"
case class Parser[+A](run: List[Char] => LazyList[(A, List[Char])]):
  def flatMap[B](f: A => Parser[B]): Parser[B] = Parser(in => run(in).flatMap((a, r) => f(a).run(r)))
  def map[B](f: A => B) = flatMap(a => Parser.success(f(a)))
  def |[B >: A](that: => Parser[B]) = Parser(in => run(in) #::: that.run(in))
  def ~[B](that: => Parser[B]) = for a <- this; b <- that yield (a, b)
  def * : Parser[List[A]] = (this ~ this.*).map(_ :: _) | Parser.success(Nil)
object Parser:
  def success[A](a: A): Parser[A] = Parser(in => LazyList((a, in)))
  val item = Parser { case c :: others => LazyList((c, others)); case Nil => LazyList.empty }
val s = (Parser.item | Parser.item).*"#;
    assert_eq!(run(grammar, "a"), "(List('a'), \"\")\n(List('a'), \"\")");
}

#[test]
fn a_primitive_that_does_something_else_is_not_taken_for_the_textbooks() {
    let trimming = r#"
        case class StrParser(s: String) extends Parser[String, String] {
          def parse(in: String) = if (in.trim.startsWith(s)) Set((s, in.trim.drop(s.length))) else Set()
        }
        implicit def literal(s: String) = StrParser(s)
        val s = "a" ~ "b""#;
    assert_eq!(run(trimming, " a b"), r#"(("a", "b"), "")"#);
    let ordered = r#"
        abstract class Parser[I, T] {
          def parse(in: I): Set[(T, I)]
          def |(q: => Parser[I, T]) = new FirstOf(this, q)
        }
        class FirstOf[I, T](p: => Parser[I, T], q: => Parser[I, T]) extends Parser[I, T] {
          def parse(in: I) = if (p.parse(in).isEmpty) q.parse(in) else p.parse(in)
        }
        val s = p"a" | p"ab""#;
    assert_eq!(run_files(&[("g.sc", ordered)], "ab", &[]), r#"("a", "b")"#);
}

#[test]
fn printing_in_an_action_prints_nothing() {
    assert_eq!(run(r#"val s = p"a".map { x => println("seen " + x); x }"#, "a"), r#"("a", "")"#);
}

#[test]
fn messages() {
    let lexer = "val s: Parser[List[Int], Int] = elem(1)\ndef tokenise(text: String): List[Int] =";
    let grammars = [
        "val Number = p\"1\"\nval s = p\"a\" ~ Numbr",
        "val s = p\"a\".mapp(_.length)",
        "val s = p\"a\".map(_.hashCode)",
        "val s = p\"a\" ~ 3",
        "case object SEMI\nval s = p\"a\" ~ SEMI",
        "case class Add(l: Int, r: Int)\nval s = p\"a\".map(_ => Add(1))",
        "case class Add(l: Int, r: Int)\nval s = p\"a\".map { case Add(l) => l }",
        "val s = (p\"a\" ~ p\"\").map { case x ~ y ~ z => x }",
        "val s = p\"a\".map(_.toInt)",
        "val s = p\"a\".map(x => throw new IllegalStateException(\"no \" + x))",
        "val s = p\"\\d\"",
        "val s = RegexParser(\"a(?!b)\".r)",
        "val s = RegexParser(\"[a\".r)",
        "val s = p\"a\".map(path => scala.io.Source.fromFile(path).mkString)",
        "var count = 0\nval s = p\"a\".map { _ => count += 1 }",
        "object G extends RegexParsers { def s = \"a\" ~ \"b\" }",
        "lazy val s: Parser[Any] = many(t)\nlazy val t: Parser[Any] = s ~ item",
        "lazy val s: Parser[Any] = defer(s)",
        "lazy val s: Parser[Any] = Parser(in => s.parse(in))",
        "lazy val s: Parser[String, Int] = ???",
        "import $file.tokens, tokens._\nval s = elem(SEMI)",
        &format!("{lexer} new StringBuilder(text).toList"),
    ];
    let messages: Vec<_> = grammars.iter().map(|grammar| run(grammar, "a")).collect();
    insta::assert_snapshot!(messages.join("\n\n"));
}

#[test]
fn runaway_code_ends_at_a_limit_that_is_named() {
    let definitions = r#"
        def spin(n: Int): Int = spin(n + 1)
        def same(n: Int): Int = same(n)
        def deep(n: Int): Int = 1 + deep(n + 1)
        def double(s: String, n: Int): String = if (n == 0) s else double(s + s, n - 1)
        def share(v: Any, n: Int): Any = if (n == 0) v else share((v, v), n - 1)
        def grow(xs: List[Int]): Int = grow(xs ++ xs)
        def square(n: BigInt): BigInt = square(n * n)
        def alike(n: Int): Int = { "a" * 5000 + n + "b" * 7001; alike(n + 1) }
        def build(n: Int): Parser[String, Any] = build(n + 1) ~ p"a"
        def later(n: Int): Parser[String, Any] = defer(later(n + 1))
        def nest(n: Int): Parser[String, Any] = Parser(in => nest(n + 1).parse(in))
        def act(action: => Any) = p"".map(_ => action)"#;
    for rule in [
        "act(spin(0))",
        "act(same(0))",
        "act(deep(0))",
        "act(double(\"a\", 60))",
        "act(share(1, 60).toString)",
        "act(grow(List(1)))",
        "act(square(3))",
        "act(alike(0))",
        "act(BigInt(3).pow(2000000000))",
        "act(BigInt(1) << 99999999999L)",
        "act((1 to 2000000000).sum)",
        "act(\"a\" * 2000000000)",
        "act((\"9\" * 3000000).toInt)",
        "act((\"a\" * 100000).replaceAll(\"a*b|a\", \"\"))",
        "act { var i = 0; while (true) try i += 1 catch { case _ => } }",
        "build(0)",
        "later(0)",
        "nest(0)",
        "RegexParser(\"((a{1000}){1000}){1000}\".r)",
        "RegexParser((\"a\" * 99999).r)",
    ] {
        let options = ["--rule", rule, "--max-work", "1", "--max-memory", "64"];
        let message = run_files(&[("g.sc", definitions)], "a", &options);
        assert!(
            message.starts_with("error[limit]") && message[12..].contains("limit"),
            "{rule}: {message}"
        );
    }
}

#[test]
fn tail_calls_and_repeated_calls_are_cheap() {
    let grammar = r#"
        def even(n: Int): Boolean = n == 0 || odd(n - 1)
        def odd(n: Int): Boolean = n match { case 0 => false; case _ => even(n - 1) }
        def fib(n: Int): BigInt = if (n < 2) n else fib(n - 1) + fib(n - 2)
        val s = p"".map(_ => (even(100000), fib(90)))"#;
    let pairs = run_files(&[("g.sc", grammar)], "", &["--max-memory", "8"]);
    assert_eq!(pairs, r#"((true, 2880067194370816120), "")"#);
}

#[test]
fn a_call_that_reads_a_variable_is_not_remembered() {
    let grammar = r#"val s = p"".map { _ =>
        var total = 0
        def add(n: Int) = { (1 to n).foreach(total += _); total }
        def current = total
        List(add(100), current, add(100), current)
    }"#;
    assert_eq!(run(grammar, ""), r#"(List(5050, 5050, 10100, 10100), "")"#);
}

#[test]
fn long_and_deep_files_load() {
    let chain: String = (0..3000).map(|n| format!("val r{n} = r{} ~> p\"\"\n", n + 1)).collect();
    let pairs = run_files(&[("g.sc", &(chain + "val r3000 = p\"a\""))], "a", &["--rule", "r0"]);
    assert_eq!(pairs, r#"("", "")"#);
    let sum = format!("val s = p\"a\".map(_ => {}0{})", "(1 + ".repeat(900), ")".repeat(900));
    assert_eq!(run(&sum, "a"), r#"(900, "")"#);
    let aliases: String = (0..80).map(|n| format!("type T{n} = (T{0}, T{0})\n", n + 1)).collect();
    assert_eq!(run(&(aliases + "val s: Parser[String, T0] = p\"a\""), "a"), r#"("a", "")"#);
}

use super::support::pieces::call;
use crate::{Options, Style};
use nanopass::{Name, pass, translate};
use splc_irs::HostCall;
use splc_irs::spl::stringless::{Expr, Place, Statement};
use splc_irs::spl::{Method, Strings, slotless, stringless};

/// A packed word holds this many characters, of seven bits each.
const PER_WORD: usize = 4;

/// Turns a string literal into a list of characters, or prints it without building one.
///
/// Code for each character is fastest. Packing four into a word makes the code a quarter of the
/// size, which is better for a long string or a small machine.
#[pass]
pub(super) fn expand_strings(program: slotless::Program, options: &Options) -> stringless::Program {
    let is_small_machine = options.memory <= 4 * Options::JAVA_MEMORY;
    let longest_unpacked =
        if is_small_machine && options.style != Style::Textbook { 6 } else { 80 };
    let quote = if program.dialect.rules().strings == Strings::Bare { "" } else { "\"" };
    Expander { longest_unpacked, quote }.program(program)
}

struct Expander {
    longest_unpacked: usize,
    /// What `print` puts round a string.
    quote: &'static str,
}

#[translate(slotless => stringless)]
impl Expander {
    fn on_text(&mut self, text: String) -> Expr {
        let nil = Expr::word(0);
        if text.chars().count() <= self.longest_unpacked {
            let heads: Vec<_> = text.chars().map(|each| Expr::word(each as i32)).collect();
            return if heads.is_empty() { nil } else { Expr::cons(heads, nil) };
        }
        let list = Name::fresh("text");
        let mut statements = vec![Statement::declare(list, nil)];
        statements.extend(pieces(text.chars().rev(), true).into_iter().map(|piece| {
            let longer = match piece {
                Piece::Single(code) => Expr::cons(vec![Expr::word(code)], Expr::local(list)),
                Piece::Packed(word) => call!("$unpack", [Expr::word(word), Expr::local(list)]),
            };
            Statement::assign(Place::local_place(list), longer)
        }));
        Expr::do_(statements, Expr::local(list))
    }

    #[rule(Overloaded(Method::Print, _, [Text(text)]))]
    fn on_printed_text(&self, text: String) -> Expr {
        let text = format!("{0}{text}{0}", self.quote);
        let pieces = pieces(text.chars(), text.len() > self.longest_unpacked);
        let prints = pieces.into_iter().map(|piece| match piece {
            Piece::Single(code) => {
                Expr::primitive(HostCall::PrintChar.into(), vec![Expr::word(code)])
            }
            Piece::Packed(word) => call!("$printPacked", [Expr::word(word)]),
        });
        Expr::do_(prints.map(Statement::evaluate).collect(), Expr::word(0))
    }
}

enum Piece {
    Single(i32),
    /// The first character is in the lowest bits. None is zero.
    Packed(i32),
}

fn pieces(characters: impl Iterator<Item = char>, pack: bool) -> Vec<Piece> {
    let codes: Vec<i32> = characters.map(|each| each as i32).collect();
    let fits = |code: &i32| pack && (1..128).contains(code);
    let runs = codes.chunk_by(|left, right| fits(left) && fits(right));
    let piece = |codes: &[i32]| match codes {
        &[code] => Piece::Single(code),
        _ => Piece::Packed(codes.iter().rfold(0, |word, code| word << 7 | code)),
    };
    runs.flat_map(|run| run.chunks(PER_WORD)).map(piece).collect()
}

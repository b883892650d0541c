using Csp.Symbolic.Input;

namespace Csp.Symbolic.Output;

/// <summary>
/// Estimates the width of LaTeX in points, for Computer Modern at 10 pt. It knows the commands that our printer and
/// <c>latex</c> lines use, and errs on the wide side: kerning is ignored, and every fraction is taken at display size.
/// </summary>
internal sealed class TexRuler
{
    private const double ThinSpace = 1.67;
    private const double BinaryOperator = 12.23;
    private const double Relation = 13.34;
    private const double ScriptOperator = 7.8;
    private const double ScriptSpace = 0.5;

    // The width of a script, and of a script's script, against that of what it is set on.
    private const double ScriptRatio = 0.82;
    private const double InnerScriptRatio = 0.9;
    private const string GreekLetters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";

    private readonly string tex;
    private int index;

    private TexRuler(string tex) => this.tex = tex;

    // Tenths of a point for A to Z and a to z, with the italic correction.
    // csharpier-ignore
    private static ReadOnlySpan<byte> Italic =>
        [
            76, 81, 79, 86, 80, 79, 79, 92, 52, 66, 93, 69, 108, 92, 80, 79, 80, 77, 68, 73, 80, 81, 109, 91, 81, 76,
            53, 43, 44, 53, 47, 60, 52, 58, 35, 47, 56, 32, 88, 61, 49, 51, 49, 48, 47, 37, 58, 53, 75, 58, 53, 51,
        ];

    // csharpier-ignore
    private static ReadOnlySpan<byte> Upright =>
        [
            76, 71, 73, 77, 69, 66, 79, 76, 37, 52, 78, 63, 92, 76, 78, 69, 78, 74, 56, 73, 76, 76, 103, 76, 76, 62,
            51, 56, 45, 56, 45, 31, 51, 56, 28, 31, 53, 28, 84, 56, 51, 56, 53, 40, 40, 39, 56, 53, 73, 53, 53, 45,
        ];

    // csharpier-ignore
    private static ReadOnlySpan<byte> Greek =>
        [
            65, 62, 58, 49, 47, 52, 54, 59, 36, 58, 59, 61, 56, 49, 61, 52, 61, 56, 58, 66, 63, 69, 66,
            63, 84, 78, 70, 67, 76, 73, 78, 73, 78, 73,
        ];

    public static double Math(string tex) => new TexRuler(tex).List(upright: false, inScript: false);

    /// <summary>Plain words, before they are escaped.</summary>
    public static double Words(string text) => text.Sum(InText);

    private static double InText(char c) =>
        c switch
        {
            _ when char.IsAsciiLetter(c) => Letter(c, upright: true),
            ' ' or '.' or ',' => 3.4,
            >= '0' and <= '9' => 5,
            _ => 7.8,
        };

    private static double Letter(char c, bool upright)
    {
        var tenths = upright ? Upright : Italic;
        var place = char.IsAsciiLetterUpper(c) ? c - 'A' : c - 'a' + 26;
        return tenths[place] / 10.0;
    }

    private double List(bool upright, bool inScript)
    {
        // A subscript and a superscript on one symbol share their room.
        var width = 0.0;
        var scripts = 0.0;
        while (index < tex.Length && tex[index] != '}')
        {
            if (tex[index] is '_' or '^')
            {
                index++;
                var ratio = inScript ? InnerScriptRatio : ScriptRatio;
                scripts = double.Max(scripts, (Atom(upright, inScript: true) * ratio) + ScriptSpace);
            }
            else
            {
                width = width + scripts + Atom(upright, inScript);
                scripts = 0;
            }
        }

        index++;
        return width + scripts;
    }

    private double Atom(bool upright, bool inScript)
    {
        while (index < tex.Length && tex[index] == ' ')
        {
            index++;
        }

        if (index == tex.Length || tex[index] is '}' or '^' or '_')
        {
            return 0;
        }

        var c = tex[index];
        index++;
        return c switch
        {
            '{' => List(upright, inScript),
            '\\' => Command(upright, inScript),
            '+' or '-' or '*' => inScript ? ScriptOperator : BinaryOperator,
            '=' or '<' or '>' or ':' => Relation,
            '(' or ')' or '[' or ']' => 3.9,
            ',' => 2.8 + (inScript ? 0 : ThinSpace),
            '.' or '|' or '!' or '\'' => 2.9,
            _ => char.IsAsciiLetter(c) ? Letter(c, upright) : 5,
        };
    }

    private double Command(bool upright, bool inScript)
    {
        var start = index;
        index++;
        while (index < tex.Length && char.IsAsciiLetter(tex[start]) && char.IsAsciiLetter(tex[index]))
        {
            index++;
        }

        double Argument() => Atom(upright, inScript);
        var name = tex[start..index];
        return name switch
        {
            "frac" => double.Max(Argument(), Argument()) + 2.4,
            "overset" => double.Max(Argument() * ScriptRatio, Argument()),
            "sqrt" => Argument() + 10.6,
            "mathop" => Argument() + (2 * ThinSpace),
            "mathrm" or "textrm" or "mathsf" => Atom(upright: true, inScript),
            "text" => Atom(upright: true, inScript) * 1.1,
            "mathcal" or "mathbf" or "boldsymbol" or "mathtt" or "mathit" or "textit" => Argument() * 1.2,
            "left" or "right" => Argument() + 4.2 + ThinSpace,
            "bigl" or "bigr" => Argument() + 0.7,
            "Bigl" or "Bigr" => Argument() + 2.1,
            "biggl" or "biggr" => Argument() + 3.5,
            _ when LatexCheck.IsAccent(name) => Argument() + 1,
            "," => ThinSpace,
            "quad" => 10,
            ";" or "!" => 2.8,
            "times" or "cdot" or "ast" or "star" or "pm" or "mp" => inScript ? ScriptOperator : BinaryOperator,
            "partial" or "ell" or "_" or "{" or "}" => 5.9,
            "cdots" or "ge" or "le" or "to" or "rightarrow" or "leftarrow" => 15.6,
            _ when GreekSpelling.LetterOfCommand(name) is { } letter => Greek[GreekLetters.IndexOf(letter)] / 10.0,

            // An operator such as \tanh is as wide as its name, and no remaining symbol is wider than that
            // or a relation.
            _ => double.Max(Words(name), 10) + (2 * ThinSpace),
        };
    }
}

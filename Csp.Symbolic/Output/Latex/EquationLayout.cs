using Csp.Symbolic.Algebra;
using Csp.Symbolic.Input;

namespace Csp.Symbolic.Output;

/// <summary>One line of an alignment. The last line of an equation carries its label.</summary>
internal sealed record AlignedLine(string Left, string Right, string? Label)
{
    /// <summary>
    /// The left side and the tab. A bracket or star there would be read as an option of the command before it.
    /// </summary>
    private string Start =>
        Left switch
        {
            "" => "&",
            ['[' or '*', ..] => $"{{}}{Left} &",
            _ => $"{Left} &".TrimStart(),
        };

    public void WriteTo(TextWriter writer)
    {
        writer.Write(Start);
        writer.Write(Right);
    }

    public override string ToString() => Start + Right;
}

/// <summary>Sets a run of equations as aligned lines of a given width, for LaTeX and for Markdown.</summary>
internal sealed class EquationLayout(Document document, LatexPrinter printer, double width)
{
    private const double WidestLeftShare = 0.3;
    private const int LargestMatrix = 8;
    private const int TermsWorthThread = 100;

    // Widths in points.
    private const double NumberRoom = 28;
    private const double LeftSideSlack = 12;
    private const double MatrixSlack = 16;
    private const double ColumnGap = 10;
    private const double MatrixBrackets = 11;
    private const double CommaWidth = 3;
    private const double SharedLineSlack = 10;

    /// <param name="run">Equations with no text between them.</param>
    /// <param name="punctuation">What follows the last.</param>
    public IEnumerable<AlignedLine> Lines(IReadOnlyList<Display> run, string punctuation)
    {
        var equations = run.SelectMany(Lower).ToList();
        var left = equations.Max(equation =>
            equation.Left is null ? double.PositiveInfinity : TexRuler.Math(printer.Print(equation.Left))
        );

        // Beside a wide left side there would be no room, so then it is simply the start of the first line.
        var isAligned = left <= WidestLeftShare * width;
        var room = width - NumberRoom - (isAligned ? left : 0);
        List<AlignedLine> LinesAt(int place) =>
            Lines(equations[place], place < equations.Count - 1 ? "," : punctuation, isAligned, room);
        bool IsLong(int place) =>
            equations[place].Terms.Any(term => term.Coefficient is { Node: null, Terms: > TermsWorthThread });

        // A short line is held back, since the next equation may fit beside it.
        AlignedLine? held = null;
        foreach (var (place, own) in Enumerable.Range(0, equations.Count).SelectAhead(LinesAt, IsLong).Index())
        {
            var isShort = equations[place].IsCondensed && own.Count == 1;
            if (held is not null && isShort && Beside(held, own[0], room) is { } shared)
            {
                held = shared;
                continue;
            }

            if (held is not null)
            {
                yield return held;
            }

            held = isShort ? own[0] : null;
            foreach (var line in isShort ? [] : own.SelectMany(OneByOne))
            {
                yield return line;
            }
        }

        if (held is not null)
        {
            yield return held;
        }
    }

    /// <summary>Takes apart the lines that <see cref="LongSum"/> gave as one piece.</summary>
    private static IEnumerable<AlignedLine> OneByOne(AlignedLine lines) =>
        lines.Right.Contains('\n') ? lines.Right.Split('\n').Select(line => lines with { Right = line }) : [lines];

    /// <summary>A quotient by names alone as a product with negative powers, which takes half the height.</summary>
    private static Expression WithoutBar(Expression node)
    {
        static Expression? Inverse(Expression factor) =>
            factor switch
            {
                Name => new Power(factor, new Negation(new Number(1))),
                Power { Base: Name, Exponent: Number } power => new Power(power.Base, new Negation(power.Exponent)),
                _ => null,
            };
        if (node is not Quotient quotient)
        {
            return node;
        }

        var below = (quotient.Denominator as Product)?.Factors ?? [quotient.Denominator];
        var inverses = below.Select(Inverse).ToList();
        var above = (quotient.Numerator as Product)?.Factors ?? [quotient.Numerator];
        var numbers = above.OfType<Number>();
        var others = above.Where(factor => factor is not Number);
        return inverses.Contains(null) ? node : SyntaxTrees.ProductOf([.. numbers, .. inverses, .. others], null);
    }

    /// <summary>Null if the two do not fit one line.</summary>
    private static AlignedLine? Beside(AlignedLine first, AlignedLine second, double room)
    {
        var right = $@"{first.Right} \quad {second.Left} {second.Right.TrimStart()}";
        return TexRuler.Math(right) + SharedLineSlack <= room ? first with { Right = right } : null;
    }

    private List<AlignedLine> Lines(Equation equation, string punctuation, bool isAligned, double room)
    {
        var splitter = new FormulaSplitter(printer, room);
        if (!isAligned && equation.Left is not null)
        {
            splitter.AddTerms([equation.Left]);
        }

        splitter.Allow(" = ", equation.Left is null ? "" : "= ", 0);
        splitter.AddTerms(TermsOf(equation));
        if (equation.Ending is not null)
        {
            splitter.Allow(" ", "", LineBreaker.LineCost / 5);
            splitter.Put(printer.Print(equation.Ending));
        }

        splitter.Attach(punctuation);
        var lines = LineBreaker.Break(splitter.Pieces, room);
        var aligned = new List<AlignedLine>();
        foreach (var (i, line) in lines.Index())
        {
            var leftSide = isAligned && i == 0 ? printer.Print(equation.Left!) : "";
            var label = i == lines.Count - 1 ? equation.Label : null;
            aligned.Add(new(leftSide, line, label));
        }

        return aligned;
    }

    private IReadOnlyList<Expression> TermsOf(Equation equation)
    {
        if (equation is { IsCondensed: false, Terms: [var only] })
        {
            // A long polynomial keeps its packed terms.
            return Summands(only);
        }

        var terms = equation.Terms.SelectMany(Summands).DefaultIfEmpty(new Number(0));
        return [.. equation.IsCondensed ? terms.Select(term => SyntaxTrees.Rewrite(term, WithoutBar)) : terms];
    }

    /// <summary>A term as one product with its sign in front, or as several if it is a bare sum.</summary>
    private IReadOnlyList<Expression> Summands(Term term)
    {
        Expression signed;
        Expression?[] factors;
        if (term.Coefficient is null)
        {
            signed = term.Before!;
            factors = [signed.Unsigned, term.After];
        }
        else
        {
            signed = document.Shape(term.Coefficient);
            factors = [term.Before, signed.Unsigned, term.After];
        }

        // A leading number goes before the power of eps: 2 eps^3 s.
        var flat = factors
            .OfType<Expression>()
            .SelectMany(factor => (factor as Product)?.Factors ?? [factor])
            .OrderBy(factor => term.Coefficient is null || factor is not Number);
        var product = SyntaxTrees.ProductOf(flat, null);
        if (signed is Negation)
        {
            return [new Negation(product)];
        }

        return product is Sum sum ? sum.Terms : [product];
    }

    private IEnumerable<Equation> Lower(Display display) =>
        display switch
        {
            SeriesEquation series => series.Equations(document),
            MatrixEquation matrix => AsMatrices(matrix) is { } whole ? [whole] : matrix.Entries().SelectMany(Lower),
            _ => [(Equation)display],
        };

    /// <summary>As a sum of powers of eps times matrices, if each of them fits a line.</summary>
    private Equation? AsMatrices(MatrixEquation matrix)
    {
        var rows = matrix.Rows.Count;
        var columns = matrix.Rows[0].Count;
        var count = matrix.Rows[0][0].Count;
        if (rows * columns == 1 || Math.Max(rows, columns) > LargestMatrix)
        {
            return null;
        }

        // The left sides of the run are not known yet. They take no more than their share, and less if this
        // one is typical.
        var left = Math.Min(WidestLeftShare * width, TexRuler.Math(printer.Print(matrix.Left)) + LeftSideSlack);
        var room = new FormulaSplitter(printer, width - NumberRoom - left).Room - MatrixSlack;
        var terms = new List<Term>();
        for (var k = 0; k < count; k++)
        {
            var entries = matrix.Rows.SelectMany(row => row).Select(entry => document.Shape(entry[k])).ToList();
            if (entries.TrueForAll(entry => entry is Number { Value.IsZero: true }))
            {
                continue;
            }

            if (!entries.TrueForAll(FormulaSplitter.MayFit))
            {
                return null;
            }

            var isNegative =
                !matrix.IsExact && entries.TrueForAll(entry => entry is Negation or Number { Value.IsZero: true });
            var term = Array(isNegative ? entries.ConvertAll(part => part.Unsigned) : entries, columns, k);
            if (term.Width > room)
            {
                return null;
            }

            terms.Add(Term.Of(isNegative ? new Negation(term) : term));
        }

        var equation = new Equation(matrix.Label, matrix.Left, terms);
        return matrix.IsExact ? equation : equation.WithRemainder(document.Model.Small, count);
    }

    private Notation Array(List<Expression> entries, int columns, int order)
    {
        var cells = entries.ConvertAll(printer.Print);
        var isRow = columns == cells.Count;
        var cellSeparator = isRow ? ", & " : " & ";
        var rowSeparator = cells.Exists(LatexPrinter.IsTall) ? @" \\[2.5ex] " : @" \\ ";
        var scale = order == 0 ? "" : printer.Print(Notation.Raised(document.Model.Small, order)) + " ";
        var rows = cells
            .Select(cell => LatexPrinter.IsTall(cell) ? @"\displaystyle " + cell : cell)
            .Chunk(columns)
            .Select(row => string.Join(cellSeparator, row));
        var tex = $@"{scale}\begin{{pmatrix}} {string.Join(rowSeparator, rows)} \end{{pmatrix}}";

        double ColumnWidth(int j) => cells.Where((_, i) => i % columns == j).Max(TexRuler.Math) + ColumnGap;
        var widths = Enumerable.Range(0, columns).Sum(ColumnWidth);
        var commas = isRow ? CommaWidth * columns : 0;
        return new("", tex) { Width = TexRuler.Math(scale) + widths + MatrixBrackets + commas };
    }
}

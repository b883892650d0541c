using Csp.Symbolic.Algebra;
using Csp.Symbolic.Output;

namespace Csp.Symbolic;

public sealed partial class CspIterates
{
    internal override void Describe(Document document) => IterateSections.Add(document, this);
}

/// <summary>The document of the CSP iterates, in the notation of the paper's section 5.3.</summary>
internal static class IterateSections
{
    public static Notation Lambda { get; } = new("Lambda", @"\Lambda");

    public static void Add(Document document, CspIterates result)
    {
        if (result.IsGeneral)
        {
            document.FreeVariables = result.Model.Fast;
        }

        document.Section("CSP iterates");
        ModelSections.AddConventions(document);
        document.Say(
            $"CSP refines a basis that separates the fast motion from the slow. Its vectors are the columns of "
                + $"{Notation.Of("A")}, and the dual vectors are the rows of the inverse {Notation.Of("B")}. "
                + $"The vector {Notation.Of("g")} holds the rates in fast time, and the matrix {Lambda} is the "
                + $"linearised system in this basis."
        );
        var state = ModelSections.State(document);
        var free = result.Model.CriticalEquations.Count > 0 ? ", so in them alone the fast variables are free" : "";
        var general = result.IsGeneral ? $" The matrices are given at a general point{free}." : "";
        document.Say(
            $"{Method(result.Options)} Vectors have the components {state}. "
                + $"Index 1 is the fast block and index 2 the slow one.{general}"
        );
        for (var q = 0; q < result.Iterates.Count; q++)
        {
            AddIterate(document, result, q);
        }
    }

    /// <summary>Which refinement was carried out, and from which basis.</summary>
    public static Prose Method(CspOptions options)
    {
        var steps = options.Variant switch
        {
            CspVariant.OneStep => "Each iteration takes the first step of the refinement only",
            CspVariant.Frozen =>
                "Each iteration takes both steps of the refinement without the time derivative of the basis",
            _ => "Each iteration takes both steps of the refinement",
        };
        var basis = options.Basis is null ? Prose.Of("the coordinate basis") : $"the basis {new Typed(options.Basis)}";
        var lag = options.Lagged ? " The fibers are evaluated on the previous CSP manifold." : "";
        return $"{steps}, starting from {basis}.{lag}";
    }

    public static Notation Psi(Document document, string? z, int q) =>
        z is null || document.Model.Fast.Count == 1
            ? new($"psi({q})", $@"\psi_{{({q})}}")
            : new($"psi({q})[#1]", $@"\psi_{{({q}),#1}}", new Name(z));

    private static Notation Manifold(int q) => new($"K({q})", $@"\mathcal{{K}}^{{({q})}}");

    private static void AddIterate(Document document, CspIterates result, int q)
    {
        var iterate = result.Iterates[q];
        var n = result.Model.Fast.Count;
        bool IsConstant(IReadOnlyList<IReadOnlyList<Expansion>> rows) =>
            q == 0 && rows.SelectMany(row => row).SelectMany(entry => entry.Skip(1)).All(term => term.IsZero);
        void A(int block, IReadOnlyList<IReadOnlyList<Expansion>> rows) =>
            document.Add(
                new MatrixEquation(
                    $"A{block}-{q}",
                    new Notation($"A{block}({q})", $"A_{block}^{{({q})}}"),
                    rows,
                    IsConstant(rows)
                )
            );
        void B(int block, IReadOnlyList<IReadOnlyList<Expansion>> rows) =>
            document.Add(
                new MatrixEquation(
                    $"B{block}-{q}",
                    new Notation($"B{block}({q})", $"B^{block}_{{({q})}}"),
                    rows,
                    IsConstant(rows)
                )
            );
        Prose On(int manifold) => result.IsGeneral ? "At a general point" : Prose.Of($"On {Manifold(manifold)}");

        document.Section($"Iterate {q}", 2);
        document.Say(
            q == 0 ? "The initial basis and its dual are constant," : Prose.Of($"{On(q - 1)}, the first step gives")
        );
        A(2, iterate.A2);
        B(1, iterate.B1);
        if (q == 0)
        {
            A(1, iterate.A1);
            B(2, iterate.B2);
        }

        var condition = new Notation($"B1({q})*g = 0", $"B^1_{{({q})}} g = 0");
        var basis = new Notation($"B1({q})", $"B^1_{{({q})}}");
        var evaluated =
            result.IsGeneral && q > 0 ? Prose.Of($", with {basis} first evaluated on {Manifold(q - 1)},") : "";
        document.Say($"The CSP condition {condition}{evaluated} defines the manifold {Manifold(q)}, the graph of");
        foreach (var (z, series) in iterate.Psi)
        {
            var family = new Label(LabelKind.Other, "psi").Indexed($"{q}", n > 1 ? z : "");
            document.Add(new SeriesEquation($"psi-{q}-{z}", Psi(document, z, q), series) { Family = family });
        }

        if (q > 0)
        {
            document.Say(
                $"{On(result.Options.Lagged ? q - 1 : q)}, the fast basis vectors and the slow dual vectors are"
            );
            A(1, iterate.A1);
            B(2, iterate.B2);
        }

        document.Say($"{On(q + 1)}, the blocks of {new Notation($"Lambda({q})", $@"\Lambda_{{({q})}}")} are");
        (string, Range, Range)[] blocks = [("11", ..n, ..n), ("12", ..n, n..), ("21", n.., ..n), ("22", n.., n..)];
        foreach (var (name, rows, columns) in blocks)
        {
            var left = new Notation($"Lambda{name}({q})", $@"\Lambda^{{{name}}}_{{({q})}}");
            document.Add(
                new MatrixEquation(
                    $"Lambda{name}-{q}",
                    left,
                    [.. iterate.Lambda.Take(rows).Select(row => row.Take(columns).ToList())]
                )
            );
        }
    }
}

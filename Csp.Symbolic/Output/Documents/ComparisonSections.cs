using Csp.Symbolic.Algebra;
using Csp.Symbolic.Output;
using Row = System.Collections.Generic.IReadOnlyList<Csp.Symbolic.Output.Prose>;

namespace Csp.Symbolic;

public sealed partial class MethodComparison
{
    internal override void Describe(Document document) => ComparisonSections.Add(document, this);
}

/// <summary>
/// The document of a comparison: a table of the first differences, the leading errors, and the series.
/// </summary>
internal static class ComparisonSections
{
    public static void Add(Document document, MethodComparison result)
    {
        document.Section("Comparison of methods");
        ModelSections.AddConventions(document);
        var tableStart = document.Blocks.Count;
        var q = Notation.Of("q");
        document.Say(
            $"The CSP manifolds start from the coordinate basis. On the intrinsic low-dimensional manifold (ILDM), "
                + $"the vector of rates lies in the slow eigenspace of the Jacobian. The zero-derivative "
                + $"principle (ZD) sets the time derivative of order {Notation.Of("q + 1")} of each fast variable to "
                + $"zero. Fraser and Roussel's iteration (FR) starts from the critical manifold, and solves the "
                + $"invariance equation {q} times, each time with the slope of the iterate before."
        );
        document.Add(TableOfOrders(document, result));
        if (!result.IsProved)
        {
            document.Say(VerificationSections.Doubt(result.Grounds));
        }

        AddErrors(document, [.. result.Methods.Where(method => method.LeadingError is not null)]);
        AddManifolds(document, result);

        // Any further order can change the table, which comes first, so a stream has to wait for the last.
        for (var i = tableStart; i < document.Blocks.Count; i++)
        {
            document.Blocks[i] = document.Blocks[i] with { IsSummary = true };
        }
    }

    private static Table TableOfOrders(Document document, MethodComparison result)
    {
        Prose Found(ComparedMethod method) =>
            $"{Notation.Of(method.FirstDifference is { } order ? $"{order}" : $"> {result.Order}")}";

        var iterates = result.Methods.Select(method => method.Iteration).OfType<int>().Distinct().ToList();
        var rows = new List<Row>();
        foreach (var group in result.Methods.GroupBy(method => method.Title))
        {
            var cells = iterates.Select(q => Found(group.Single(method => (method.Iteration ?? q) == q)));
            rows.Add([group.Key, .. cells]);
        }

        Prose caption =
            $"The lowest power of {document.Small} at which each manifold differs from the slow manifold. "
            + $"The ILDM does not depend on {Notation.Of("q")}.";
        Row header = ["Method", .. iterates.Select(q => Prose.Of($"{Notation.Of($"q = {q}")}"))];
        return new("first-differences", caption, header, [rows]);
    }

    private static void AddErrors(Document document, List<ComparedMethod> methods)
    {
        if (methods.Count == 0)
        {
            return;
        }

        var small = document.Model.Small;
        document.Section("Leading errors", 2);
        document.Say($"With {new Name(document.Letter(Graph.Letters.Manifold))} for the slow manifold, the errors are");
        foreach (var method in methods)
        {
            var order = method.FirstDifference.GetValueOrDefault();
            foreach (var (z, error) in method.LeadingError!)
            {
                var left = Notation.Of("#1 - #2", Psi(document, method, z), ModelSections.Manifold(document, z));
                Term[] terms = error.IsPlainlyZero ? [] : [new(error, Notation.Raised(small, order))];
                var equation = new Equation($"error-{LabelOf(method, z)}", left, terms);
                document.Add(equation.WithRemainder(small, order + 1));
            }
        }
    }

    private static void AddManifolds(Document document, MethodComparison result)
    {
        document.Section("The manifolds", 2);
        document.Say("The manifolds themselves are the graphs of");
        foreach (var method in result.Methods)
        {
            foreach (var (z, series) in method.Psi)
            {
                document.Add(new SeriesEquation($"psi-{LabelOf(method, z)}", Psi(document, method, z), series));
            }
        }
    }

    private static string LabelOf(ComparedMethod method, string z) =>
        method.Iteration is { } q ? $"{method.Name}-{q}-{z}" : $"{method.Name}-{z}";

    private static Notation Psi(Document document, ComparedMethod method, string z)
    {
        var plain = $"psi_{method.Initials}";
        var indices = new List<string>();
        if (method.Iteration is { } q)
        {
            plain += $"({q})";
            indices.Add($"({q})");
        }

        if (document.Model.Fast.Count > 1)
        {
            plain += "[#1]";
            indices.Add("#1");
        }

        var subscript = indices.Count == 0 ? "" : $"_{{{string.Join(',', indices)}}}";
        return new(plain, $@"\psi^{{\mathrm{{{method.Initials}}}}}{subscript}", new Name(z));
    }
}

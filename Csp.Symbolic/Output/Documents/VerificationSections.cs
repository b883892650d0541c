using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Output;

/// <summary>The document of a verification: the theorems' leading errors, and a table of every order claimed and found.</summary>
internal static class VerificationSections
{
    public static void Add(Document document, Verification result)
    {
        document.Section("Verification");
        ModelSections.AddImplicitManifold(document);
        document.Say($"The CSP iterates are compared with the Fenichel expansions by exact subtraction. {IterateSections.Method(result.Options)}");
        foreach (var claim in result.Claims.Where(IsTheorem))
        {
            AddTheorem(document, claim);
        }

        var failed = result.Claims.Where(claim => !claim.Holds).GroupBy(TitleOf)
            .Select(group => group.Key + (group.First().Iteration is null ? "" : $" (q = {string.Join(", ", group.Select(claim => claim.Iteration))})"));
        document.Add(new Heading("Summary", 2) { IsSummary = true });
        document.Add(new Paragraph(result.Holds ? "Every claim in the table holds." : $"These claims fail: {string.Join("; ", failed)}.") { IsSummary = true });
        document.Add(TableOf(document, result));
    }

    private static bool IsTheorem(Claim claim) => claim.Name.StartsWith("theorem", StringComparison.Ordinal);

    private static string TitleOf(Claim claim) => char.ToUpperInvariant(claim.Name[0]) + claim.Name[1..].Replace('-', ' ');

    private static void AddTheorem(Document document, Claim claim)
    {
        var (order, q, model) = (claim.Orders[0], claim.Iteration ?? 0, document.Model);
        var isManifold = claim.Name == "theorem-3.1";
        if (isManifold)
        {
            document.Section($"Iterate {q}", 2);
        }

        var what = isManifold ? "the CSP manifold" : "the slope of the CSP fiber";
        if (order.Found is not { } found)
        {
            document.Say($"{TitleOf(claim)} holds, and is not sharp: {what} is exact through order {order.Searched}.");
            return;
        }

        document.Say($"{TitleOf(claim)} {(claim.Holds ? "holds and is sharp" : "fails")}: the error of {what} is");
        void Error(string label, Expression left, Formula error) => document.Add(
            new Equation($"{label}-{q}", left, error.IsZero ? [] : [new(error, found == 0 ? null : Notation.Raised(model.Small, found))])
            {
                Ending = Notation.Of("+ #1", Notation.BigO(model.Small, found + 1)),
            });
        foreach (var (z, error) in claim.ManifoldError ?? new Dictionary<string, Formula>())
        {
            Error("error-" + z, Notation.Of("#1 - #2", IterateSections.Psi(document, z, q), ModelSections.Manifold(document, z)), error);
        }

        foreach (var (y, z, error) in claim.SlopeError?.SelectMany(row => row.Value.Select(entry => (row.Key, entry.Key, entry.Value))) ?? [])
        {
            Error($"slope-error-{y}-{z}", new Notation("error(d#1/d#2)", @"\Delta\frac{d#1}{d#2}", new Name(y), new Name(z)), error);
        }
    }

    /// <summary>A row for each quantity and a column for each iterate, with the order found beside the order claimed.</summary>
    private static Table TableOf(Document document, Verification result)
    {
        var groups = result.Claims.GroupBy(claim => claim.Iteration).Select(group => (IReadOnlyList<IReadOnlyList<Prose>>)[.. group.SelectMany(claim => claim.Orders.Select((order, i) =>
            (IReadOnlyList<Prose>)[
                i == 0 && claim == group.First() ? $"{claim.Iteration}".ToString() : "",
                i == 0 ? TitleOf(claim) : "",
                Prose.Of($"{Quantity(document, order.Quantity)}"),
                Prose.Of($"{(order.IsExact ? Notation.Of($"{order.Required}") : new Notation($">= {order.Required}", $@"\ge {order.Required}"))}"),
                Prose.Of($"{Notation.Of(order.Found is { } found ? $"{found}" : $"> {order.Searched}")}"),
                !order.Holds ? "fails" : IsTheorem(claim) && order.Found == order.Required ? "sharp" : "holds"]))]);
        Prose caption = $"Orders in {document.Small}, claimed and found.";
        return new("verification", caption, ["q", "Claim", "Quantity", "Claimed", "Found", "Verdict"], [.. groups]) { IsSummary = true };
    }

    private static Notation Quantity(Document document, string name) => name switch
    {
        "psi - h" => new("psi - #1", @"\psi_{(q)} - #1", new Name(document.Letter("h", "H", "eta", "Phi"))),
        "slope error" => new(name, @"\text{slope error}"),
        "Lambda11 - Lambda11(0,0)" => new(name, @"\Lambda^{11} - \Lambda^{11}_{(0,0)}"),
        "Lambda22 - eps*Lambda22(1,1)" => new("Lambda22 - #1*Lambda22(1,1)", @"\Lambda^{22} - #1\Lambda^{22}_{(1,1)}", document.Small),
        "Dg*As" => new(name, "(Dg) A_s"),
        "det Dz g2" => new(name, @"\det D_z g_2"),
        ['Q', ..] => new(name, $"Q_{{{name[1..]}}}"),
        ['R', ..] => new(name, $"R^{{{name[1..]}}}"),
        _ => new(name, $@"\Lambda^{{{name[^2..]}}}"),
    };
}

using Csp.Symbolic.Algebra;
using Csp.Symbolic.Graph;
using Csp.Symbolic.Output;
using Csp.Symbolic.Theorems;
using Row = System.Collections.Generic.IReadOnlyList<Csp.Symbolic.Output.Prose>;

namespace Csp.Symbolic;

public sealed partial class Verification
{
    internal override void Describe(Document document) => VerificationSections.Add(document, this);
}

/// <summary>
/// The document of a verification: the theorems' leading errors, and a table of every order claimed and found.
/// </summary>
internal static class VerificationSections
{
    // More would fill over a page.
    private const int MostStepsInReport = 700;

    public static void Add(Document document, Verification result)
    {
        document.Section("Verification");
        ModelSections.AddConventions(document);
        const string Source =
            "The claims are those of Zagaris, Kaper and Kaper, "
            + "Fast and slow dynamics for the computational singular perturbation method.";
        var isSampled = result.Grounds is Grounds.Residues or Grounds.Reals;
        var check = isSampled ? "at sample points" : "by exact subtraction";
        var q = Notation.Of("q");
        document.Say(
            $"{Source} Its Theorem 3.1 says that {q} iterations of CSP give the slow manifold correctly through "
                + $"order {q}, and Theorem 3.2 says the same of the slopes of the fast fibers. "
                + $"A theorem is sharp if the next order is wrong."
        );
        document.Say(
            $"Each claim is checked {check}, and an error is the CSP value less the true one. "
                + $"{IterateSections.Method(result.Options)}"
        );
        foreach (var claim in result.Claims.Where(claim => claim.IsTheorem))
        {
            AddTheorem(document, claim);
        }

        var failed = result
            .Claims.Where(claim => !claim.Holds)
            .GroupBy(claim => claim.Kind)
            .Select(TitleWithIterations);
        document.Add(new Heading("Summary", 2) { IsSummary = true });
        document.Add(
            new Paragraph(
                result.Holds ? "Every claim in the tables holds." : $"These claims fail: {string.Join("; ", failed)}."
            )
            {
                IsSummary = true,
            }
        );
        if (!result.IsProved)
        {
            document.Add(new Paragraph(Doubt(result.Grounds)) { IsSummary = true });
        }

        document.Add(new Paragraph(OtherClaims()) { IsSummary = true, StartsAfresh = true });
        document.Add(IteratesTable(document, [.. result.Claims.Where(claim => claim.Iteration is not null)]));
        document.Add(IdealTable(document, result.Claims.Where(claim => claim.Iteration is null)));
    }

    /// <summary>Why the verdicts are no proof, and how likely a wrong one is.</summary>
    public static Prose Doubt(Grounds grounds)
    {
        const string NoBound = "No bound on the chance of an error is proved.";
        if (grounds == Grounds.SampledRelations)
        {
            return "This is no proof: some differences with functions in them did not cancel exactly, "
                + $"and count as zero because they vanish at sample points. {NoBound}";
        }

        if (grounds == Grounds.Reals)
        {
            return $"This is no proof: both sides were evaluated to 320 bits at up to {Trials.PointsInReals} points, "
                + $"and a sum counts as zero if it cancels to 200 bits. {NoBound}";
        }

        var power = new Power(new Number(2), new Number(Residues.Bits));
        var prime = new Sum([power, new Negation(new Number(1))]);
        return $"This is no proof: both sides were evaluated at {Trials.PointsModuloPrime} points, "
            + $"modulo the prime {prime}. A difference that is not zero passes for zero at one point "
            + $"with a probability of at most its degree over {power}, and it would have to pass at all of them.";
    }

    /// <summary>What the claims in the tables are about, apart from the two theorems.</summary>
    private static Prose OtherClaims() =>
        $"The lemmas and estimates are steps of the paper's proof. Lemma 4.1 bounds the fast (1) and slow (2) blocks "
        + $"of {IterateSections.Lambda}, the linearised system in the CSP basis. The ideal basis is tangent to the "
        + $"fibers and to the slow manifold, and Lemma 3.1 says that it uncouples those blocks. Estimate 4.8 bounds "
        + $"the matrix {Notation.Of("Q")} that writes the CSP basis in the ideal one, and Estimate 4.9 its inverse "
        + $"{Notation.Of("R")}. Lemma A.1 says that at leading order the Jacobian {Notation.Of("Dg")} is zero along "
        + $"the manifold, and in no other direction.";

    private static string TitleWithIterations(IEnumerable<Claim> ofOneKind)
    {
        var first = ofOneKind.First();
        var iterations = string.Join(", ", ofOneKind.Select(claim => claim.Iteration));
        return first.Iteration is null ? first.Title : $"{first.Title} (q = {iterations})";
    }

    /// <summary>The steps of a compact leading error. An expanded one has none.</summary>
    private static int StepsOfError(Claim claim)
    {
        var errors = claim.ManifoldError?.Values ?? claim.SlopeError!.Values.SelectMany(row => row.Values);
        return Node.Reached(errors.Select(error => error.Node).OfType<Node>()).Count;
    }

    private static void AddTheorem(Document document, Claim claim)
    {
        var order = claim.Orders[0];
        var q = claim.Iteration ?? 0;
        var model = document.Model;
        var isManifold = claim.Kind == ClaimKind.Manifold;
        if (isManifold)
        {
            document.Section($"Iterate {q}", 2);
        }

        var what = isManifold ? "the CSP manifold" : "the slope of the CSP fiber";
        if (order.Found is not { } found)
        {
            document.Say($"{claim.Title} holds, and is not sharp: {what} is exact through order {order.Searched}.");
            return;
        }

        Prose opening = $"{claim.Title} {(claim.Holds ? "holds and is sharp" : "fails")}: the error of {what} is";
        if (claim.ManifoldError is null && claim.SlopeError is null)
        {
            document.Say($"{opening} of order {found}. Its leading term is left out, because it is too long.");
            return;
        }

        if (document.IsReport && StepsOfError(claim) > MostStepsInReport)
        {
            document.Say(
                $"{opening} of order {found}. Its leading term is too long for a report, "
                    + $"and {new Typed("csp verify")} gives it."
            );
            return;
        }

        document.Say(opening);
        var family = new Label(LabelKind.Other, document.Letter("E", "e", "delta"));
        if (claim.ManifoldError is { } manifoldError)
        {
            foreach (var (z, error) in manifoldError)
            {
                var left = Notation.Of(
                    "#1 - #2",
                    IterateSections.Psi(document, z, q),
                    ModelSections.Manifold(document, z)
                );
                AddError("error-" + z, left, error, family.Indexed(model.Fast.Count > 1 ? z : ""));
            }
        }

        if (claim.SlopeError is { } slopeError)
        {
            foreach (var (y, row) in slopeError)
            {
                foreach (var (z, error) in row)
                {
                    var left = new Notation("error(d#1/d#2)", @"\Delta\frac{d#1}{d#2}", new Name(y), new Name(z));
                    AddError($"slope-error-{y}-{z}", left, error, family.Indexed(y, z));
                }
            }
        }

        void AddError(string label, Expression left, Formula error, Label name)
        {
            var power = found == 0 ? null : Notation.Raised(model.Small, found);
            var equation = new Equation($"{label}-{q}", left, error.IsPlainlyZero ? [] : [new(error, power)])
            {
                Family = name.Indexed($"{q}"),
            };
            document.Add(equation.WithRemainder(model.Small, found + 1));
        }
    }

    /// <summary>A row for each quantity, with the order claimed and then the order found at each iterate.</summary>
    private static Table IteratesTable(Document document, List<Claim> claims)
    {
        var iterates = claims.Select(claim => claim.Iteration ?? 0).Distinct().ToList();
        var groups = claims.GroupBy(claim => claim.Kind).Select(group => IterateRows(document, [.. group], iterates));
        var star = claims.TrueForAll(claim => claim.Holds) ? "" : " A star marks a failure.";
        Prose caption =
            $"The lowest power of {document.Small} in each quantity, "
            + $"as claimed and as found at iterate {Notation.Of("q")}.{star}";
        IReadOnlyList<Prose> header =
        [
            "Claim",
            "Quantity",
            "Claimed",
            .. iterates.Select(q => Prose.Of($"{Notation.Of($"q = {q}")}")),
            "Verdict",
        ];
        return new("orders", caption, header, [.. groups]) { IsSummary = true, KeyColumns = 3 };
    }

    private static List<Row> IterateRows(Document document, List<Claim> ofOneKind, List<int> iterates)
    {
        var first = ofOneKind[0];
        var all = ofOneKind.SelectMany(claim => claim.Orders.Select(order => new Finding(claim.Iteration ?? 0, order)));
        var rows = new List<Row>();
        foreach (var ofOneQuantity in all.GroupBy(finding => finding.Order.Examined))
        {
            var findings = ofOneQuantity.ToList();
            rows.Add([
                rows.Count == 0 ? first.Title : "",
                Prose.Of($"{Quantity(document, ofOneQuantity.Key)}"),
                Claimed(findings),
                .. iterates.Select(q => FoundAt(findings, q)),
                VerdictOn(findings, first.IsTheorem),
            ]);
        }

        return rows;
    }

    private static Prose FoundAt(List<Finding> findings, int q) =>
        findings.Find(finding => finding.Q == q) is { } atQ ? Found(atQ.Order) : "";

    private static string VerdictOn(List<Finding> findings, bool isTheorem)
    {
        if (findings.Exists(finding => !finding.Order.Holds))
        {
            return "fails";
        }

        var isSharp = isTheorem && findings.TrueForAll(finding => finding.Order.Found == finding.Order.Required);
        return isSharp ? "sharp" : "holds";
    }

    private static List<Row> IdealRows(Document document, Claim claim)
    {
        var rows = new List<Row>();
        foreach (var order in claim.Orders)
        {
            rows.Add([
                rows.Count == 0 ? claim.Title : "",
                Prose.Of($"{Quantity(document, order.Examined)}"),
                Claimed([new Finding(0, order)]),
                Found(order),
                order.Holds ? "holds" : "fails",
            ]);
        }

        return rows;
    }

    private static Table IdealTable(Document document, IEnumerable<Claim> claims)
    {
        var groups = claims.Select(claim => IdealRows(document, claim));
        return new(
            "ideal-orders",
            "The same for the ideal basis.",
            ["Claim", "Quantity", "Claimed", "Found", "Verdict"],
            [.. groups]
        )
        {
            IsSummary = true,
            KeyColumns = 3,
        };
    }

    private static Prose Claimed(List<Finding> findings)
    {
        var rule = RequiredOrders(findings);
        return $"{(findings[0].Order.IsExact ? Notation.Of(rule) : new($">= {rule}", $@"\ge {rule}"))}";
    }

    /// <summary>The orders required, as one rule in q where they follow one.</summary>
    private static string RequiredOrders(List<Finding> findings)
    {
        var required = findings[0].Order.Required;
        if (findings.TrueForAll(finding => finding.Order.Required == required))
        {
            return $"{required}";
        }

        var lead = required - findings[0].Q;
        if (lead >= 0 && findings.TrueForAll(finding => finding.Order.Required == finding.Q + lead))
        {
            return lead == 0 ? "q" : $"q + {lead}";
        }

        return string.Join(", ", findings.Select(finding => finding.Order.Required));
    }

    private static Prose Found(OrderFinding order)
    {
        var found = order.Found is { } power ? $"{power}" : $"> {order.Searched}";
        return $"{(order.Holds ? Notation.Of(found) : new(found + " (*)", found + @"^{\ast}"))}";
    }

    private static Notation Quantity(Document document, Examined quantity)
    {
        var name = quantity.Name;
        var others = new Dictionary<Examined, Notation>
        {
            [Examined.ManifoldError] = new("psi - #1", @"\psi_{(q)} - #1", new Name(document.Letter(Letters.Manifold))),
            [Examined.SlopeError] = new(name, @"\text{slope error}"),
            [Examined.FastBlockChange] = new(name, @"\Lambda^{11} - \Lambda^{11}_{(0,0)}"),
            [Examined.SlowBlockChange] = new(
                "Lambda22 - #1*Lambda22(1,1)",
                @"\Lambda^{22} - #1\Lambda^{22}_{(1,1)}",
                document.Small
            ),
            [Examined.ImageOfTangents] = new(name, "(Dg) A_s"),
            [Examined.FastDeterminant] = new(name, @"\det D_z g_2"),
        };
        return quantity.Matrix switch
        {
            ClaimedMatrix.Q => new(name, $"Q_{{{quantity.Indices}}}"),
            ClaimedMatrix.R => new(name, $@"R^{{{quantity.Indices}\perp}}"),
            ClaimedMatrix.Lambda => new(name, $@"\Lambda^{{{quantity.Indices}}}"),
            _ => others[quantity],
        };
    }

    /// <summary>The order of one quantity at iterate Q.</summary>
    private sealed record Finding(int Q, OrderFinding Order);
}

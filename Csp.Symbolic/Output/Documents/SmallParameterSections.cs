using Csp.Symbolic.Algebra;
using Csp.Symbolic.Output;

namespace Csp.Symbolic;

public sealed partial class SmallParameters
{
    internal override void Describe(Document document) => SmallParameterSections.Add(document, this);
}

/// <summary>The document of a search for small parameters.</summary>
internal static class SmallParameterSections
{
    private const int MostUndecidedListed = 10;

    // About a third of a page. A list of cases is read to choose among them, and longer formulas would bury it.
    private const int MostTermsPrinted = 100;

    public static void Add(Document document, SmallParameters result)
    {
        document.Section("Small parameters");
        AddSummary(document, result);
        AddUndecided(document, result);
        if (result.Cases.Count > 0)
        {
            AddUse(document, result);
        }

        foreach (var (i, found) in result.Cases.Index())
        {
            document.Section($"Case {i + 1}: small {Prose.List(found.Small)}");
            foreach (var (j, manifold) in found.Manifolds.Index())
            {
                AddManifold(document, manifold, $"case-{i + 1}-{j + 1}", isFirst: j == 0);
            }
        }
    }

    private static void AddSummary(Document document, SmallParameters result)
    {
        var dimension = result.Search.Dimension is { } wanted ? $" of dimension {wanted}" : "";
        var attraction = result.Search.All ? "" : " that can attract,";
        var minimal = result.Search.All ? "" : "minimal ";
        var count = result.Cases.Count switch
        {
            0 => "no such set was found",
            1 => $"one {minimal}set was found",
            _ => $"{result.Cases.Count} {minimal}sets were found",
        };
        document.Say(
            $"The search is for sets of parameters that can be small together. Setting them to zero must give a "
                + $"manifold of equilibria{dimension}{attraction} with no zero eigenvalue across it. "
                + $"Among {Prose.List(result.Candidates)}, {count}."
        );
    }

    private static void AddUndecided(Document document, SmallParameters result)
    {
        if (result.Undecided.Count == 0)
        {
            return;
        }

        var sets = result.Undecided.Take(MostUndecidedListed).Select(set => Notation.Of("(#1)", Notation.List(set)));
        var unlisted = result.Undecided.Count - MostUndecidedListed;
        var more = unlisted > 0 ? $", or for {unlisted} more" : "";
        var smaller = result.Search.All ? "" : ", and a set that contains one of these may not be minimal";
        document.Say(
            $"The search was not exhaustive. The equilibria could not all be worked out for {Prose.List(sets)}{more}. "
                + $"Manifolds may be missing there{smaller}."
        );
    }

    private static void AddUse(Document document, SmallParameters result)
    {
        var scale = new Typed("--scale");
        var options = result.HasOwnSmall
            ? Prose.Of(
                $"give one of its parameters to {new Typed("--small")} ({document.Small}, if it is among them) "
                    + $"and any others to {scale}"
            )
            : $"give its parameters to {scale}";
        document.Say(
            $"A leading flow is the reduced model, to first order in the small parameters. "
                + $"To take a case to any order with "
                + $"{new Typed("csp manifold")}, {options}. "
                + $"If it has several manifolds, {new Typed("over")} and {new Typed("critical")} lines in the model "
                + $"choose one."
        );
    }

    private static void AddManifold(Document document, EquilibriumManifold manifold, string label, bool isFirst)
    {
        var real = manifold.Constraint is null ? "" : ", if it has real points,";
        document.Say($"{(isFirst ? "A" : "Another")} manifold of dimension {manifold.Dimension}{real} is");
        foreach (var (name, value) in manifold.Solved)
        {
            document.Equate($"{label}-{name}", new Name(name), value);
        }

        if (manifold.Constraint is { } constraint)
        {
            document.Add(new Condition($"{label}-critical", constraint, Output.Relation.Zero));
        }

        var verdict = AddAttraction(document, manifold, label);
        if (IsTooLong(manifold.Flow.Values))
        {
            document.Say(
                $"{verdict}Its leading flow is too long to print. JSON has it, "
                    + $"and {new Typed("csp manifold")} can write it in the compact form."
            );
            return;
        }

        document.Say($"{verdict}The leading flow on it is");
        foreach (var (name, rate) in manifold.Flow)
        {
            document.Equate($"{label}-flow-{name}", Notation.Of("#1'", new Name(name)), rate);
        }
    }

    /// <summary>
    /// Displays the conditions for attraction. Without them it gives the sentence to start the next text.
    /// </summary>
    private static string AddAttraction(Document document, EquilibriumManifold manifold, string label)
    {
        if (manifold.Conditions.Count == 0)
        {
            return Verdict(manifold.Attraction, hasConditions: false) + " ";
        }

        if (IsTooLong(manifold.Conditions))
        {
            return "Whether it attracts depends on conditions that are too long to print. JSON has them. ";
        }

        document.Say(Verdict(manifold.Attraction, hasConditions: true));
        ModelSections.AddConditions(document, $"{label}-attracts", manifold.Conditions, Output.Relation.Positive);
        return "";
    }

    private static bool IsTooLong(IEnumerable<Formula> formulas) => formulas.Any(HasTooManyTerms);

    private static bool HasTooManyTerms(Formula formula)
    {
        var below = formula.Value.Denominator.Sum(pole => pole.Factor.Polynomial.Count);
        return formula.Terms + below > MostTermsPrinted;
    }

    private static string Verdict(Attraction attraction, bool hasConditions) =>
        attraction switch
        {
            Attraction.Attracting => "It attracts.",
            Attraction.Conditional => "It attracts where",
            Attraction.Repelling => "It does not attract.",
            Attraction.Elliptic => "It does not attract: a pair of its fast eigenvalues is imaginary.",
            _ when hasConditions => "Whether it attracts is undecided. It can do so only where",
            _ => "Whether it attracts is undecided.",
        };
}

using Csp.Symbolic.Algebra;
using Csp.Symbolic.Graph;
using Csp.Symbolic.Models;
using Csp.Symbolic.Output;
using Csp.Symbolic.Results;

namespace Csp.Symbolic;

public sealed partial class SlowManifold
{
    internal override void Describe(Document document) => ManifoldSections.Add(document, this);
}

/// <summary>The document of a slow manifold.</summary>
internal static class ManifoldSections
{
    public static void Add(Document document, SlowManifold result)
    {
        SystemSection.Add(document);
        ValiditySection.Add(document);
        AddBranches(document, result);
        CanardSections.AddHint(document);

        document.Section("Slow manifold");
        document.Say("A solution that starts on the slow manifold stays on it. Order by order, this invariance gives");
        var labels = new Labels(result.Model.Equations, result.Model.Facts.Split);
        foreach (var (place, (z, series)) in result.Manifold.Index())
        {
            document.Add(
                new SeriesEquation("h-" + z, Notation.Named(z), series)
                {
                    Coefficient = k => ModelSections.OfSlow(document, ModelSections.Manifold(document, z, k)),
                    Names = k => labels.Manifold(place, k, 0).Label,
                }
            );
        }

        var tau = ModelSections.SlowTime(document);
        var letter = document.Letter(Letters.Flow);
        document.Section("Slow flow");
        var slowTime = Notation.Of("#1 = #2", tau, new Product([document.Small, ModelSections.FastTime(document)]));
        document.Say($"In slow time {slowTime} the flow on the manifold is");
        foreach (var (place, (y, series)) in result.Flow.Index())
        {
            var variable = result.Flow.Count > 1 ? y : null;
            Expression NameOf(int k) => ModelSections.OfSlow(document, ModelSections.Indexed(letter, variable, $"{k}"));
            var rate = ModelSections.Derivative(new Name(y), tau);
            document.Add(
                new SeriesEquation("flow-" + y, rate, series)
                {
                    Coefficient = NameOf,
                    Names = k => labels.Flow(place, k, 0).Label,
                }
            );
        }
    }

    private static void AddBranches(Document document, SlowManifold result)
    {
        foreach (var (i, branch) in result.ListedBranches.Index())
        {
            var lines = branch.Lines;
            var these = lines.Length == 1 ? "this line" : "these lines";
            var label = LabelOf(branch, result.Model.Fast.Count);
            document.Say(
                i == 0
                    ? Prose.Of($"For explicit formulas on one branch{label}, add {these} to the model:")
                    : Prose.Of($"For branch {i + 1}{label}, add instead:")
            );
            document.Add(new Listing(lines));
        }
    }

    private static Prose LabelOf(ListedBranch branch, int fastVariables)
    {
        // Long conditions would bury the sentence that they are in.
        if (branch.Conditions.Sum(condition => ExpandedSize.Of(condition, ExpandedSize.Short)) > ExpandedSize.Short)
        {
            return "";
        }

        var conditions = string.Join(" and ", branch.Conditions.Select(condition => $"{condition} > 0"));
        return branch.Attraction switch
        {
            Attraction.Attracting => ", which is attracting",
            Attraction.Conditional => Prose.Of($", which is attracting where {new Typed(conditions)}"),
            Attraction.Repelling when fastVariables == 1 => ", which is repelling",
            Attraction.Repelling => ", which is repelling in some direction or at best neutral",
            Attraction.Elliptic => ", which is elliptic",
            _ => "",
        };
    }
}

using Csp.Symbolic.Algebra;
using Csp.Symbolic.Output;

namespace Csp.Symbolic;

public sealed partial class Canards
{
    internal override void Describe(Document document) => CanardSections.Add(document, this);
}

/// <summary>The document of the canards of a planar system.</summary>
internal static class CanardSections
{
    private const int RootDigits = 12;

    public static void Add(Document document, Canards result)
    {
        SystemSection.Add(document);
        foreach (var warning in result.Warnings)
        {
            document.Say(warning);
        }

        var parameter = new Name(result.ParameterName);
        var isOne = result.Found.Count == 1;
        foreach (var (i, canard) in result.Found.Index())
        {
            document.Section(isOne ? "Canard" : $"Canard {i + 1}");
            AddFold(document, canard, $"{i + 1}");
            AddSeries(document, canard, parameter, $"{i + 1}");
        }

        if (result.Found.Any(canard => canard.Stop is not null))
        {
            document.Add(new Heading("Where to stop") { IsSummary = true });
        }

        foreach (var (i, canard) in result.Found.Index())
        {
            if (canard.Stop is { } stop)
            {
                var series = isOne ? "the parameter's series" : $"the parameter's series for canard {i + 1}";
                var sentence = StopSentence.Of(document, stop, series);
                document.Add(
                    new Paragraph(sentence) { IsSummary = true, StartsAfresh = document.Blocks is [.., Paragraph] }
                );
            }
        }
    }

    /// <summary>Mentions the command, if the model is planar and its critical manifold may fold.</summary>
    public static void AddHint(Document document)
    {
        var model = document.Model;
        var isPlanar = model.State.Count == 2 && model.Facts.Moving.Count == 1;

        // A fast rate that could simply be solved for its variable is singular at poles, and has no fold.
        var isNonlinear =
            model.Facts.Unknowns.Count > 0 || !model.Facts.IsStandard || model.Equations.Critical.Count > 0;
        if (
            isPlanar
            && isNonlinear
            && model.Validity is { SingularSet.Count: > 0, AssumptionsExcludeSingularSet: false }
        )
        {
            document.Say(
                $"At a fold, {new Typed("csp canard")} expands the value of a parameter "
                    + $"for which the manifold stays smooth."
            );
        }
    }

    private static void AddFold(Document document, Canard canard, string label)
    {
        document.Say("The critical manifold folds at");
        foreach (var (variable, value) in canard.Fold)
        {
            document.Equate($"fold-{label}-{variable}", Notation.Named(variable), value);
        }

        if (canard.Root is not { } root)
        {
            return;
        }

        var number = NumberNotation.Of(root.Value, RootDigits);
        var near = new Notation("#1 ~ #2", @"#1 \approx #2", new Name(root.Name), number);
        var hasParameters = root.Equation.Symbols.Any(symbol => symbol.Role == SymbolRole.Parameter);
        document.Say($"where {near}{(hasParameters ? ", at the model's values," : "")} is a root of");
        document.Add(new Condition($"fold-{label}-root", root.Equation, Output.Relation.Zero));
    }

    private static void AddSeries(Document document, Canard canard, Name parameter, string label)
    {
        document.Say("The slow manifold stays smooth through this fold if");
        document.Add(new SeriesEquation($"canard-{label}", Notation.Named(parameter.Text), canard.Parameter));
        var (y, series) = canard.Manifold.Single();
        if (canard.CriticalEquation is { } equation)
        {
            document.Say($"On the right below, {new Name(y)} stands for the root, near the fold, of");
            document.Add(new Condition($"canard-{label}-critical", equation, Output.Relation.Zero));
        }

        document.Say("The manifold is then the graph of");
        document.Add(new SeriesEquation($"canard-{label}-{y}", Notation.Named(y), series));
    }
}

using System.Diagnostics.CodeAnalysis;
using Csp.Symbolic.Algebra;
using Csp.Symbolic.Input;
using static System.Diagnostics.CodeAnalysis.DynamicallyAccessedMemberTypes;

namespace Csp.Symbolic.Models;

/// <summary>
/// A model's equations as a fast-slow system, in both forms as far as they can be afforded. Fractions are tried first,
/// within a count of work, because they decide more. The graph serves for any size.
/// </summary>
internal sealed class Analysis
{
    /// <summary>Products of terms that fractions get when they were asked for: some seconds.</summary>
    public const long FullAllowance = 200_000_000;

    private const long BriefAllowanceForFewSymbols = 3_000_000;

    // So many more symbols add about as much again to the cost of one product of terms.
    private const int SymbolsPerCost = 16;

    private readonly FastSlowSystem? expanded;
    private readonly Lazy<CompactSystem> compact;
    private readonly Lazy<ModelFacts> compactFacts;
    private readonly Lazy<List<string>> otherManifolds;

    public Analysis(Equations equations, long allowance)
    {
        using var work = Work.BeginUncounted();
        Equations = equations;
        var isSmall =
            equations.Names.Symbols.Count <= Limits.ExpandedGenerators
            && equations.Variables.Count <= Limits.ExpandedVariables;
        if (isSmall && Work.Within(allowance, MultiplyOut) is var (system, facts))
        {
            expanded = system;
            ExpandedFacts = facts;
        }

        compact = Once(() => CompactBuilder.Build(equations, expanded));
        compactFacts = Once(() => Models.CompactFacts.Of(NewCompact(), ExpandedFacts));
        otherManifolds = Once(FindOtherManifolds);
    }

    /// <summary>The same system with its rates written in another way. All that is known of it is taken over.</summary>
    public Analysis(Analysis known, Equations rewritten)
    {
        Equations = rewritten;
        expanded = known.expanded;
        ExpandedFacts = known.ExpandedFacts;
        compact = Once(() => CompactBuilder.Build(rewritten, expanded));
        compactFacts = known.compactFacts;
        otherManifolds = known.otherManifolds;
    }

    public Equations Equations { get; }

    /// <summary>Null if the model is too large to multiply out.</summary>
    public ModelFacts? ExpandedFacts { get; }

    public ModelFacts CompactFacts => compactFacts.Value;

    /// <summary>A warning for each critical manifold that the engine passed over.</summary>
    public IReadOnlyList<string> OtherManifolds => otherManifolds.Value;

    private Split Split => (ExpandedFacts ?? CompactFacts).Split;

    /// <summary>Products of terms that fractions get when the graph would do as well: a fraction of a second.</summary>
    public static long BriefAllowance(Equations equations) =>
        BriefAllowanceForFewSymbols / (1 + (equations.Names.Symbols.Count / SymbolsPerCost));

    /// <summary>
    /// The branches of an implicit critical manifold that have closed forms, as far as they can be afforded.
    /// </summary>
    public IReadOnlyList<ListedBranch> Branches(long allowance) => Search(Alternatives.Branches, allowance);

    /// <summary>The system in fractions, in a new field. It is built again, since a field cannot be shared.</summary>
    public FastSlowSystem NewExpanded()
    {
        using var work = Work.BeginUncounted();
        var keepsFunctions = expanded!.Source.KeptFunctions.Count > 0;
        return SystemBuilder.Build(Equations, keepsFunctions, expanded.Chart.Split);
    }

    public CompactSystem NewCompact() => compact.Value.Fork();

    // A caller that is cancelled must not leave its exception behind for the next.
    private static Lazy<T> Once<[DynamicallyAccessedMembers(PublicParameterlessConstructor)] T>(Func<T> compute)
    {
        T Uncounted()
        {
            using var work = Work.BeginUncounted();
            return compute();
        }

        return new(Uncounted, LazyThreadSafetyMode.PublicationOnly);
    }

    private List<string> FindOtherManifolds()
    {
        var isChosenByUser = Equations.Syntax.Over.Count + Equations.Critical.Count > 0;
        var mayHaveOthers = Split.IsGraph || (expanded?.Critical.HasLargerNeighbour ?? CompactFacts.Unknowns.Count > 1);
        return mayHaveOthers && !isChosenByUser ? Search(Alternatives.OtherManifolds, BriefAllowance(Equations)) : [];
    }

    private List<T> Search<T>(Func<VectorField, Split, List<T>> search, long allowance)
    {
        var leadingRates = expanded is null ? compact.Value.Rates.Leading : null;
        try
        {
            return Work.Within(allowance, () => search(new(Equations, leadingRates), Split)) ?? [];
        }
        catch (ModelException) when (expanded is null)
        {
            // The graph has accepted the model, and a list of alternatives is no reason to refuse it.
            return [];
        }
    }

    private Tuple<FastSlowSystem, ModelFacts> MultiplyOut()
    {
        var system = SystemBuilder.Build(Equations, Equations.Syntax.KeepFunctions);
        return Tuple.Create(system, Models.ExpandedFacts.Of(system));
    }
}

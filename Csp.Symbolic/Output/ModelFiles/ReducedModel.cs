using Csp.Symbolic.Algebra;
using Csp.Symbolic.Graph;
using Csp.Symbolic.Input;
using static Csp.Symbolic.Input.SyntaxTrees;

namespace Csp.Symbolic.Output;

/// <summary>The equations of the flow on a slow manifold, in no particular format.</summary>
internal sealed class ReducedModel
{
    private readonly Model model;
    private readonly Chain? chain;
    private readonly Dictionary<string, Name> renamed = [];
    private readonly HashSet<string> taken;

    public ReducedModel(SlowManifold result)
    {
        model = result.Model;
        var series = result.Manifold.Values.Concat(result.Flow.Values);
        List<Formula> formulas = [.. series.SelectMany(terms => terms), .. model.CriticalEquations];
        if (formulas.Exists(formula => formula.Node is not null))
        {
            chain = Chain.Of(formulas, model.Equations.ChainOptions);
        }

        var steps = chain?.Definitions ?? [];
        taken = [.. model.Equations.Names.AllNames, .. steps.Select(step => step.Name)];

        // In formulas these names mean values on the critical manifold, and in the file values on the slow one.
        var species = steps.Select(step => step.Name).Where(model.Eliminated.ContainsKey);
        foreach (var name in model.Facts.Unknowns.Concat(species))
        {
            renamed[name] = new(FreeName(name + "_0", taken.Contains));
            taken.Add(renamed[name].Text);
        }

        Roots = model.Facts.Unknowns.ToDictionary(z => z, z => renamed[z].Text);
        Constraints = [.. model.CriticalEquations.Select(TreeOf)];
        Definitions = [.. steps.Select(step => new Assignment(NameOf(step.Name), Renamed(step.Body)))];
        Rates = [.. model.Slow.Select(y => new Assignment(new(y), RateOf(result.Flow[y])))];
        Observables =
        [
            .. model.Fast.Select(z => new Assignment(new(z), SumOfSeries(result.Manifold[z]))),
            .. model.Eliminated.Select(entry => new Assignment(new(entry.Key), MultipliedOut(entry.Value))),
        ];

        var bodies = Definitions.Concat(Observables).Concat(Rates).Select(line => line.Value).Concat(Constraints);
        var nodes = bodies.SelectMany(Walk).Select(step => step.Node).ToList();
        var names = nodes.OfType<Name>().Select(name => name.Text).ToHashSet();
        var calls = nodes.OfType<Call>().Select(call => call.Function).ToHashSet();
        var constants = model.Equations.Names.Symbols.Values.Where(symbol =>
            symbol.Role is SymbolRole.Parameter or SymbolRole.Small
        );
        Parameters = [.. constants.Select(symbol => symbol.Name).Where(names.Contains)];
        Functions = [.. model.Syntax.Functions.Where(function => calls.Contains(function.Target.Text))];
        Notes = [.. ListNotes(result)];
    }

    public string? Title => model.Title is null ? null : model.Title + ", reduced";

    /// <summary>Those that its formulas have, the small parameter among them.</summary>
    public IReadOnlyList<string> Parameters { get; }

    public IReadOnlyList<FunctionDeclaration> Functions { get; }

    /// <summary>For each variable that the critical manifold gives implicitly, the name of its value there.</summary>
    public IReadOnlyDictionary<string, string> Roots { get; }

    /// <summary>What vanishes at the roots.</summary>
    public IReadOnlyList<Expression> Constraints { get; }

    /// <summary>The parts that formulas share, each after those that it uses.</summary>
    public IReadOnlyList<Assignment> Definitions { get; }

    /// <summary>The fast variables, and then the species that were eliminated.</summary>
    public IReadOnlyList<Assignment> Observables { get; }

    /// <summary>The rate of each slow variable, in the time that the model's equations were written in.</summary>
    public IReadOnlyList<Assignment> Rates { get; }

    /// <summary>Sentences for the top of a file.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Every name that it gives a meaning to, with the model's own first.</summary>
    public IEnumerable<string> Names =>
        Rates
            .Concat(Observables)
            .Select(line => line.Target.Text)
            .Concat(Parameters)
            .Concat(Roots.Values)
            .Concat(Definitions.Select(line => line.Target.Text));

    /// <summary>The model's assumptions that are about the slow variables and these parameters alone.</summary>
    public IEnumerable<Assumption> Assumptions
    {
        get
        {
            var kept = Parameters.Concat(model.Slow).Except(model.Equations.Names.Settings.Keys).ToHashSet();
            bool IsKept(Assumption assumption) => assumption.Sides.SelectMany(References).All(kept.Contains);
            List<Assumption> assumptions = [.. model.Syntax.Assumptions.Where(IsKept)];
            if (kept.Contains(model.Small))
            {
                assumptions.Add(new(new Name(model.Small), new Number(0), IsStrict: true));
            }

            return assumptions.DistinctBy(CspWriter.Compare);
        }
    }

    /// <summary>How its names are typeset.</summary>
    public Dictionary<string, string> Latex => model.Syntax.Latex.IntersectBy(Names, line => line.Key).ToDictionary();

    /// <summary>Such a formula is linear in the variables, and it holds off the manifold too.</summary>
    private static Expression MultipliedOut(Formula species) =>
        species.Node is { } node ? Formula.MultiplyOut(node, new()).ToExpression() : species.ToExpression();

    private Name NameOf(string name) => renamed.GetValueOrDefault(name) ?? new(name);

    private Expression Renamed(Expression tree) => Substitute(tree, name => renamed.GetValueOrDefault(name.Text));

    private Expression TreeOf(Formula formula) => Renamed(chain?[formula] ?? formula.ToExpression());

    /// <summary>The flow is in eps times the fast time, and the equations were in a power of eps times it.</summary>
    private Expression RateOf(Expansion flow) => TimesSmall(SumOfSeries(flow), 1 - model.Facts.TimePower);

    private Expression SumOfSeries(Expansion series)
    {
        var terms = series.Select((coefficient, k) => TimesSmall(TreeOf(coefficient), k));
        return SumOf([.. terms.Where(term => ConstantOf(term) != 0)], null);
    }

    private Expression TimesSmall(Expression tree, int power)
    {
        if (ConstantOf(tree) == 0)
        {
            return tree;
        }

        var size = WithFactorsInNumerator(tree.Unsigned, Notation.Raised(model.Small, power))
            ?? TimesPower(tree.Unsigned, new(model.Small), power);
        return tree is Negation ? new Negation(size) : size;
    }

    private IEnumerable<string> ListNotes(SlowManifold result)
    {
        yield return $"The flow on the slow manifold through order {result.Order} in {model.Small}, "
            + "in the full model's own time.";
        foreach (var (z, root) in Roots)
        {
            yield return $"{root} is the value of {z} on the critical manifold. Its first guess chooses the branch.";
        }

        if (chain is { Divisors.Count: > 0 })
        {
            yield return $"These formulas divide by {string.Join(", ", chain.Divisors.Select(Renamed))}.";
        }

        foreach (var warning in result.AllWarnings)
        {
            yield return "Of the full model: " + warning.ReplaceLineEndings(" ");
        }
    }
}

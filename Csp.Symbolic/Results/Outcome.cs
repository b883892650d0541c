using Csp.Symbolic.Models;
using Csp.Symbolic.Results;

namespace Csp.Symbolic;

/// <summary>
/// What a computation returns: a <see cref="Result"/> about a fast-slow system, or what was found in equations that
/// need no small parameter. It is immutable.
/// </summary>
public abstract partial class Outcome
{
    private protected Outcome(Equations equations, Step step)
    {
        Equations = equations;
        Step = step;
    }

    /// <summary>The equations that it is about.</summary>
    internal Equations Equations { get; }

    /// <summary>The step of its computation that it ends at.</summary>
    internal Step Step { get; }

    internal abstract Verdict Verdict { get; }

    /// <summary>The model's warnings, and then its own.</summary>
    internal virtual IEnumerable<string> AllWarnings =>
        [.. Equations.Syntax.Notes, .. Equations.Warnings, .. OwnWarnings];

    /// <summary>Each arbitrary function with the names of its arguments, which its derivatives are named by.</summary>
    internal Dictionary<string, IReadOnlyList<string>> ArbitraryFunctions =>
        Equations.Syntax.Functions.ToDictionary(function => function.Target.Text, function => function.Arguments);

    /// <summary>What a reader should be told, besides the model's warnings.</summary>
    private protected abstract IReadOnlyList<string> OwnWarnings { get; }

    /// <summary>All that it holds for scripts. An override adds its own keys to these.</summary>
    internal virtual Fields ToData()
    {
        var data = new Fields
        {
            ["schema"] = Declaration.Schema,
            ["name"] = Equations.Syntax.Title,
            ["variables"] = Equations.Variables.Select(variable => variable.Name),
            ["parameters"] = Equations.Parameters.Select(parameter => parameter.Name),
            ["complete"] = Step.IsLast,
            ["warnings"] = AllWarnings,
        };
        data.AddUnlessEmpty("functions", ArbitraryFunctions);
        return data;
    }
}

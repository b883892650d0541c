using Csp.Symbolic.Algebra;
using Csp.Symbolic.Graph;

namespace Csp.Symbolic.Results;

/// <summary>
/// Refuses a result that holds a derivative whose printed name means something else in its model. With f(a, b, ab),
/// f_ab is the derivative by a and b, so the one by ab has no name.
/// </summary>
internal static class DerivativeNames
{
    public static void Require(Result result)
    {
        var equations = result.Model.Equations;
        var names = equations.Names;
        if (names.Functions.Count == 0)
        {
            return;
        }

        foreach (var derivative in FunctionsIn([.. result.ToDeclaration().Data.Formulas]))
        {
            var name = derivative.PlainName;
            var isDefined = names.Definitions.GetValueOrDefault(name) is { Arguments.Count: > 0 };
            if (isDefined || names.Function(name) is { } meant && meant != derivative)
            {
                var declaration = equations.Syntax.Functions.First(known => known.Target.Text == derivative.Name);
                var by = string.Join(" and ", derivative.Applied([]).DerivativeBy);
                throw new ModelException(
                    declaration.Target.At,
                    $"the derivative of {derivative.Name} by {by} would be printed as {name}, "
                        + "which means another function here",
                    $"Give the arguments of {derivative.Name} other names on this line."
                );
            }
        }
    }

    private static IEnumerable<ArbitraryFunction> FunctionsIn(List<Formula> formulas)
    {
        var kernels = formulas.Where(formula => formula.Node is null).SelectMany(formula => formula.Value.Kernels);
        var calls = Node.Reached(formulas.Select(formula => formula.Node).OfType<Node>()).OfType<Application>();
        var functions = kernels.Select(kernel => kernel.Function).Concat(calls.Select(call => call.Function));
        return functions.OfType<ArbitraryFunction>().Distinct();
    }
}

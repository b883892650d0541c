using Csp.Symbolic.Algebra;
using Csp.Symbolic.Graph;

namespace Csp.Symbolic.Results;

/// <summary>
/// Chooses between the forms for <see cref="FormulaForm.Shorter"/>, by giving each a count of work. The expanded form
/// wins if its formulas are short, or if the compact one is no shorter as far as both got.
/// </summary>
internal static class FormChoice
{
    private const long AllowanceForExpanded = 2_000_000;
    private const long AllowanceForCompact = 3_000_000;

    // Past this many steps, shortening them would take long and change little.
    private const int MostStepsShortened = 20_000;

    /// <summary>The results through each step, in the form that is chosen.</summary>
    public static IEnumerable<T> Results<T>(Model model, Func<Model, IEnumerable<T>> compute)
        where T : Result
    {
        var compactModel = new Lazy<Model>(() => model.In(FormulaForm.Compact));
        if (model.IsCompact || model.Facts.KeptFunctions.Count > 0)
        {
            return compute(compactModel.Value);
        }

        var expandedModel = model.In(FormulaForm.Expanded);
        var expanded = Trial(AllowanceForExpanded, () => compute(expandedModel));
        if (expanded is [.., { IsComplete: true } whole] && IsShort(whole))
        {
            return expanded;
        }

        var compact = new List<T>();
        try
        {
            compact = Trial(AllowanceForCompact, () => compute(compactModel.Value));
        }
        catch (Exception error) when (error is ModelException or ArithmeticException && expanded.Count > 0)
        {
            // The graph cannot see some cancellations that make a model regular.
        }

        var isCompact = IsCompactShorter(expanded, compact);
        var trial = isCompact ? compact : expanded;
        if (trial is [.., { IsComplete: true }])
        {
            return trial;
        }

        return isCompact ? compute(compactModel.Value) : Computation.InParallel(compute(expandedModel));
    }

    private static bool IsShort(Result result) =>
        FormulasOf(result).All(formula => ExpandedSize.Of(formula, ExpandedSize.Short) <= ExpandedSize.Short);

    private static IEnumerable<Formula> FormulasOf(Result result) => result.ToDeclaration().Data.Formulas;

    /// <summary>The results of as many steps as an allowance pays for.</summary>
    private static List<T> Trial<T>(long allowance, Func<IEnumerable<T>> compute)
    {
        var finished = new List<T>();
        Work.Within(allowance, () =>
        {
            foreach (var result in compute())
            {
                finished.Add(result);
            }

            return finished;
        });
        return finished;
    }

    private static bool IsCompactShorter<T>(List<T> expanded, List<T> compact)
        where T : Result
    {
        var common = Math.Min(expanded.Count, compact.Count);
        if (common == 0 || (compact[^1].IsComplete && !expanded[^1].IsComplete))
        {
            return compact.Count >= expanded.Count;
        }

        // Formulas that are still short where the compact form has given up are cheaper too.
        if (expanded.Count > compact.Count && IsShort(expanded[^1]))
        {
            return false;
        }

        long ExpandedAt(int step) => FormulasOf(expanded[step]).Sum(formula => ExpandedSize.Of(formula, 0));
        long CompactAt(int step) => StepsOf(FormulasOf(compact[step]));
        if (!compact[^1].IsComplete)
        {
            var last = compact[0].Step.Last;
            var expandedSize = expanded[^1].IsComplete
                ? ExpandedAt(last)
                : Foreseen(ExpandedAt, expanded.Count - 1, last);
            return Foreseen(CompactAt, compact.Count - 1, last) < expandedSize;
        }

        var steps = CompactAt(common - 1);
        var size = ExpandedAt(common - 1);
        if (steps < size || steps > MostStepsShortened)
        {
            return steps < size;
        }

        return Chain.Of(FormulasOf(compact[^1]), compact[0].Model.ChainOptions).Size < size;
    }

    private static long StepsOf(IEnumerable<Formula> formulas) =>
        Node.Reached(formulas.Select(formula => formula.Node).OfType<Node>()).Sum(node => node.Operands.Length);

    /// <summary>
    /// The size at the last step, if it goes on growing by the factor of its last doubling of the steps.
    /// </summary>
    private static double Foreseen(Func<int, long> sizeAt, int reached, int last)
    {
        double size = sizeAt(reached);
        var factor = size / Math.Max(1, sizeAt(reached / 2));
        var step = reached + 1;
        for (; 2 * step <= last + 1; step *= 2)
        {
            size *= factor;
        }

        // Between two doublings it is taken to grow evenly, which needs no function that might round differently.
        return size * (1 + ((factor - 1) * (last + 1 - step) / step));
    }
}

using System.Diagnostics;
using Csp.Symbolic.Algebra;
using Csp.Symbolic.Input;
using Csp.Symbolic.Models;

namespace Csp.Symbolic.Results;

/// <summary>What all computations share: their limits, threads, cancellation and progress.</summary>
internal static class Computation
{
    /// <summary>Runs a computation of formulas, in the form that the model was read for.</summary>
    /// <param name="model">The model.</param>
    /// <param name="steps">The steps of the computation.</param>
    /// <param name="compute">
    /// Gives the result through each step in turn, for a model whose form is settled.
    /// </param>
    /// <param name="run">Threads and progress.</param>
    /// <param name="token">Stops the work.</param>
    public static T InForm<T>(
        Model model,
        IReadOnlyList<Step> steps,
        Func<Model, IEnumerable<T>> compute,
        RunOptions? run,
        CancellationToken token
    )
        where T : Result, IResult
    {
        return Run(model, steps, Results(), run, token);

        IEnumerable<T> Results()
        {
            if (model.Form == FormulaForm.Expanded && model.IsCompact)
            {
                throw Workspace.TooLargeToExpand(model, "Ask for the compact form, with --form compact.");
            }

            var results = model.Form switch
            {
                FormulaForm.Shorter => FormChoice.Results(model, compute),
                FormulaForm.Expanded => Growth.Watched(InParallel(compute(model)), run?.Warn),
                _ => compute(model),
            };
            foreach (var (place, result) in results.Index())
            {
                result.Again = other => compute(other).ElementAt(place);
                yield return result;
            }
        }
    }

    /// <param name="model">The model.</param>
    /// <param name="steps">The steps of the computation.</param>
    /// <param name="results">The result through each step in turn. It must do no work until it is enumerated.</param>
    /// <param name="run">Threads and progress.</param>
    /// <param name="token">Stops the work.</param>
    public static T Run<T>(
        Model model,
        IReadOnlyList<Step> steps,
        IEnumerable<T> results,
        RunOptions? run,
        CancellationToken token
    )
        where T : Result, IResult
    {
        ArgumentNullException.ThrowIfNull(model);
        Require(run?.Threads ?? 1, 1, int.MaxValue, "the number of threads");
        using var work = Work.Begin(run?.Threads, token);
        run?.Started?.Invoke(steps[0]);
        try
        {
            token.ThrowIfCancellationRequested();
            foreach (var result in results)
            {
                Smoothness.Require(model, result.Order, result.UsesJacobian);
                DerivativeNames.Require(result);
                run?.Progress?.Invoke(result);
                if (result.IsComplete)
                {
                    return result;
                }

                token.ThrowIfCancellationRequested();
            }

            throw new UnreachableException("The computation ended before its last step.");
        }
        catch (ArithmeticException error) when (error is not OverflowException)
        {
            var roughest = model.Facts.Roughness.MinBy(roughness => roughness.Power);
            var variable = roughest?.Variable ?? model.Fast[0];
            throw Refusals.NotSmoothOnManifold(model.Equations, variable, roughest?.Cause ?? error.Message);
        }
    }

    /// <summary>Runs a computation that is all one step.</summary>
    public static T Run<T>(Model model, Func<T> compute, RunOptions? run, CancellationToken token)
        where T : Result, IResult
    {
        return Run(model, [Step.Only], Results(), run, token);

        IEnumerable<T> Results()
        {
            yield return compute();
        }
    }

    /// <summary>Computes each step on all threads, and hands it on only when all its formulas are there.</summary>
    public static IEnumerable<T> InParallel<T>(IEnumerable<T> results)
    {
        using var steps = results.GetEnumerator();
        while (Work.InParallel(steps.MoveNext))
        {
            yield return steps.Current;
        }
    }

    public static void RequireOrder(int order) => Require(order, 0, Limits.Order, "the order");

    public static void Require(int value, int least, int most, string what)
    {
        if (value < least)
        {
            throw new ModelException(null, $"{what} must be at least {least}, not {value}");
        }

        SizeCheck.Require(value, most, what, null, $"Ask for {most} at most.");
    }
}

using Csp.Symbolic.Algebra;
using Csp.Symbolic.Output;
using static Csp.Symbolic.Output.NumberNotation;
using Row = System.Collections.Generic.IReadOnlyList<Csp.Symbolic.Output.Prose>;

namespace Csp.Symbolic;

public sealed partial class Projection
{
    internal override void Describe(Document document) => NumericalSections.Add(document, this);
}

public sealed partial class NumericalCheck
{
    internal override void Describe(Document document) => NumericalSections.Add(document, this);
}

/// <summary>The documents of a projected point and of a numerical check.</summary>
internal static class NumericalSections
{
    private const int PointDigits = 12;
    private const int SettingDigits = 6;

    public static void Add(Document document, Projection result)
    {
        var fibers = result.UsesCsp
            ? $"the CSP manifold and fibers after {Counted(result.Order, "iteration", "iterations")}"
            : "the tangents of the fibers";
        var numbers = Assignments(result.Parameters.Append(new(result.Model.Small, result.Eps)), PointDigits);
        document.Section("Projected initial condition");
        FiberSections.AddMeaning(document);
        document.Say($"With {numbers}, the point is moved onto the slow manifold of order {result.Order}.");
        document.Say(
            $"The {new Typed("fenichel")} projection follows the curved fiber, "
                + $"through degree {result.Degree} in the distance from the manifold. The others use {fibers}: "
                + $"{new Typed("linear")} finds the base point whose fiber passes through the point, "
                + $"and {new Typed("simple")} takes the direction of the fiber "
                + $"whose base point shares {FiberSections.ValuesOf(result.Model.Slow)} with the point."
        );

        var names = Numerics.Projector.Kinds.Select(Numerics.Projector.NameOf).ToList();
        IReadOnlyDictionary<string, double>[] columns = [result.Point, result.Fenichel, result.Linear, result.Simple];
        Row RowOfVariable(string x) =>
            [Cell(new Name(x)), .. columns.Select(column => Cell(Of(column[x], PointDigits)))];
        List<IReadOnlyList<Row>> groups = [result.Point.Keys.Select(RowOfVariable).ToList()];
        Prose caption = "The point and its projections.";
        if (result.Errors is { } errors)
        {
            Row errorRow = ["error", "", .. names.Select(name => ErrorCell(errors[name]))];
            groups.Add([errorRow]);
            caption = $"{caption} The errors are relative, and come from numerical solutions of the full system.";
        }

        document.Add(new Table("projections", caption, ["", "point", .. names.Select(name => (Prose)name)], groups));
        AddWarnings(document, result.Warnings);
    }

    public static void Add(Document document, NumericalCheck result)
    {
        var eps = document.Small;
        var parameters =
            result.Parameters.Count == 0 ? null : Prose.Of($", with {Assignments(result.Parameters, SettingDigits)}");
        document.Section("Numerical check");
        document.Say(
            $"The full system is integrated for {result.Eps.Count} values of {eps} "
                + $"from {Of(result.Eps[0], SettingDigits)} to {Of(result.Eps[^1], SettingDigits)}{parameters}. "
                + $"Errors are measured where the critical manifold has {Assignments(result.Point, SettingDigits)}, "
                + $"and are relative to the sizes of the variables."
        );
        AddKey(document, result);
        var atFloor = result.Measurements.Sum(measured => measured.AtFloor);
        if (atFloor > 0)
        {
            document.Say(
                $"The fits leave out {Counted(atFloor, "point", "points")} at the round-off floor, "
                    + $"about {Of(Measurement.Floor, 1)}."
            );
        }

        var unreliable = result.Measurements.Sum(measured => measured.Errors.Count(error => error is null)) - atFloor;
        if (unreliable > 0)
        {
            document.Say(
                $"The fits leave out {Counted(unreliable, "point", "points")} where the solutions could not be "
                    + $"followed through the layer, or two of different accuracy disagree."
            );
        }

        var groups = result.Measurements.GroupBy(measured =>
            (measured.IsProjection ? null : measured.Quantity, measured.IsNear)
        );
        Prose[] header = ["Quantity", "Truncation", "Predicted", "Observed", "Points", "Least error", "Verdict"];
        document.Add(
            new Table(
                "check",
                $"Orders of the errors in {eps}, predicted and observed.",
                header,
                [.. groups.Select(group => group.Select(RowOf).ToList())]
            )
        );
        if (result.Stop is { } stop)
        {
            document.Say(StopSentence.Of(document, stop, "the manifold's series"));
        }

        AddWarnings(document, result.Warnings);
        document.Say(Conclusion(result));
    }

    public static string Verdict(Measurement measured) =>
        measured.Verdict switch
        {
            OrderVerdict.Holds => "holds",
            OrderVerdict.RoundOff => measured.Predicted is null ? "exact" : "round-off",
            OrderVerdict.Unsettled => "unsettled",
            OrderVerdict.NotMeasured => "not measured",
            _ => "fails",
        };

    public static string NameOf(Measurement measured) => measured.Quantity + (measured.IsNear ? ", near" : "");

    /// <summary>Says how to read the table of a check.</summary>
    private static void AddKey(Document document, NumericalCheck result)
    {
        var eps = document.Small;
        Prose key =
            $"A truncation is the last order that is kept, "
            + $"and an error of order 2 falls like {Notation.Raised(result.Model.Small, 2)}.";
        if (result.Measurements.Any(measured => measured.IsProjection))
        {
            key =
                $"{key} The rows fenichel, linear and simple are the projections by which "
                + $"{new Typed("csp project")} moves a starting point onto the manifold.";
        }

        if (result.Measurements.Any(measured => measured.IsNear))
        {
            key = $"{key} A projection marked near starts at a distance from it that is proportional to {eps}.";
        }

        document.Say(key);
    }

    private static string Counted(int count, string one, string many) => $"{count} {(count == 1 ? one : many)}";

    private static string Conclusion(NumericalCheck result)
    {
        if (result.Holds)
        {
            return "The check holds.";
        }

        var failed = result.Measurements.Count(measured => measured.Verdict == OrderVerdict.Fails);
        return failed == 0
            ? "The check does not hold."
            : $"The check fails: {Counted(failed, "error falls", "errors fall")} more slowly than predicted.";
    }

    private static Prose ErrorCell(double error) =>
        Cell(error == 0 ? Notation.Of("< #1", Of(Projection.ErrorFloor, 1)) : Error(error));

    private static Prose PredictedCell(Measurement measured)
    {
        if (measured.Predicted is not { } order)
        {
            return "exact";
        }

        return Cell(measured.IsProjection ? new($">= {order}", $@"\ge {order}") : Notation.Of($"{order}"));
    }

    private static Prose Cell(Expression? math) => math is null ? "" : Prose.Of($"{math}");

    private static Row RowOf(Measurement measured) =>
        [
            NameOf(measured),
            $"{measured.Truncation}",
            PredictedCell(measured),
            Cell(measured.Observed is { } slope ? Fixed(slope) : null),
            $"{measured.Errors.Count(error => error is not null)}",
            Cell(measured.Errors.Min() is { } least ? Error(least) : null),
            Verdict(measured),
        ];

    private static void AddWarnings(Document document, IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            document.Say(warning);
        }
    }
}

using Csp.Symbolic.Algebra;
using Csp.Symbolic.Output;
using Csp.Symbolic.Scales;
using static Csp.Symbolic.Output.NumberNotation;
using Row = System.Collections.Generic.IReadOnlyList<Csp.Symbolic.Output.Prose>;

namespace Csp.Symbolic;

public sealed partial class TimeScales
{
    internal override void Describe(Document document) => TimeScaleSections.Add(document, this);
}

/// <summary>The summary of a model's time scales. JSON has all of the numbers.</summary>
internal static class TimeScaleSections
{
    private const int Digits = 3;
    private const int TimesShown = 6;
    private const int ModesShown = 8;
    private const int SharesShown = 3;
    private const double LeastShare = 0.1;
    private const int LongestProcess = 28;

    // A test that starts after this share of the solution says little about the rest of it.
    private const double LateStart = 0.1;

    public static void Add(Document document, TimeScales result)
    {
        var points = result.Points;
        document.Section("Time scales");
        document.Say(
            $"The solution from the model's values is followed "
                + $"to time {Of(points[^1].Time, Digits)}{Reason(result.Ending)}."
        );
        var shown = Enumerable.Range(0, TimesShown).Select(k => points[k * (points.Count - 1) / (TimesShown - 1)]);
        document.Add(
            new Table(
                "times",
                "A mode is an eigenvector of the Jacobian, and its time scale is 1 over the modulus of its eigenvalue. "
                    + "The last columns count the modes that have died out (are exhausted) and those that grow.",
                ["time", "fastest", "slowest", "exhausted", "growing"],
                [
                    [.. shown.Select(RowOfTime)],
                ]
            )
        );
        AddModes(document, result);
        document.Section("Suggestions");
        if (result.Suggestions.Count > 0)
        {
            AddSuggestions(document, result);
        }
        else
        {
            document.Say(WhyNone(result));
        }
    }

    private static string Reason(Ending ending) =>
        ending switch
        {
            Ending.Settled => ", when it has nearly settled",
            Ending.Oscillated => ", when it has swung to and fro three times or more",
            Ending.Outlasted => ", which is many times its longest time scale",
            _ => "",
        };

    private static Prose Cell(double value) => $"{Of(value, Digits)}";

    private static Prose Count(int count) => $"{count}";

    private static Prose ScaleOf(System.Numerics.Complex eigenvalue) =>
        eigenvalue == 0 ? "none" : Cell(1 / eigenvalue.Magnitude);

    private static Row RowOfTime(TimeScalePoint point) =>
        [
            Cell(point.Time),
            ScaleOf(point.Eigenvalues[0]),
            ScaleOf(point.Eigenvalues.LastOrDefault(value => value != 0)),
            Count(point.Exhausted),
            Count(point.Kinds.Count(kind => kind == ModeKind.Growing)),
        ];

    private static void AddModes(Document document, TimeScales result)
    {
        var gap = result.MainGap;
        var point = result.Points.First(point => gap is null || point.Time == gap.Middle.Time);
        var all = point.Eigenvalues.Count;
        var first = Math.Clamp((gap?.Count ?? 0) - (ModesShown / 2), 0, Math.Max(0, all - ModesShown));
        var modes = Enumerable.Range(first, Math.Min(all, ModesShown)).ToList();
        Row RowOfMode(int r) =>
            [
                Count(r + 1),
                ScaleOf(point.Eigenvalues[r]),
                TimeScalePoint.NameOf(point.Kinds[r]) + (point.Eigenvalues[r].Imaginary == 0 ? "" : " pair"),
                Largest(point.Pointers[r], name => $"{new Name(name)}"),
                point.Kinds[r] == ModeKind.Conserved ? "" : Largest(point.Participation[r], ProcessName),
            ];

        var which = modes.Count == all ? "The modes" : $"Modes {first + 1} to {first + modes.Count} of {all}";
        var groups = modes.GroupBy(r => r < gap?.Count).Select(group => group.Select(RowOfMode).ToList());
        document.Add(
            new Table(
                "modes",
                $"{which} at time {Of(point.Time, Digits)}, with the variables and processes that have the largest "
                    + $"shares in them. CSP calls these shares pointers and participation indices.",
                ["mode", "time scale", "kind", "variables", "processes"],
                [.. groups]
            )
        );
        if (gap is not null)
        {
            var pointed =
                gap.Count > ModesShown
                    ? ""
                    : Prose.Of($" The pointers pick out {Prose.List(gap.PointedAt(result.Points[0].State.Keys))}.");
            var fast = gap.Count == 1 ? "the fastest mode is" : $"the {gap.Count} fastest modes are";
            document.Say(
                $"From time {Of(gap.From, Digits)} to {Of(gap.Until, Digits)}, {fast} typically "
                    + $"{Of(gap.Ratio, 2)} times faster than the rest.{pointed}"
            );
        }
    }

    private static Prose ProcessName(string name) =>
        $"{new Typed(name.Length > LongestProcess ? name[..(LongestProcess - 3)] + "..." : name)}";

    private static Prose Largest(IReadOnlyDictionary<string, double> shares, Func<string, Prose> show)
    {
        var large = shares
            .Where(entry => Math.Abs(entry.Value) >= LeastShare)
            .OrderByDescending(entry => Math.Abs(entry.Value));
        Prose list = "";
        foreach (var (place, (name, share)) in large.Take(SharesShown).Index())
        {
            list = $"{list}{(place == 0 ? "" : ", ")}{show(name)} ({Fixed(share)})";
        }

        return list;
    }

    private static void AddSuggestions(Document document, TimeScales result)
    {
        document.Say(
            "Each reduced model below was integrated beside the full one, from the same slow variables. "
                + "Its error is the largest difference in any variable, as a share of that variable's range. "
                + "The table gives the number of fast modes, how many times faster they are than the rest (the gap), "
                + "the errors at orders 0 and 1, and the times between which these were measured."
        );
        Row RowOf(SuggestedSplit split) =>
            [
                split.Arguments.Count == 0
                    ? Prose.Of($"none: {document.Small} as it is")
                    : Prose.Of($"{new Typed(string.Join(' ', split.Arguments))}"),
                Count(split.FastModes),
                $"{Of(split.Gap, 2)}",
                $"{Error(split.Errors[0])}",
                $"{Error(split.Errors[1])}",
                Cell(split.From),
                Cell(split.Until),
            ];
        document.Add(
            new Table(
                "suggestions",
                $"The best is first. Give its options to {new Typed("csp manifold")}, "
                    + $"with any that changed the model here.",
                ["options", "fast", "gap", "order 0", "order 1", "from", "until"],
                [
                    [.. result.Suggestions.Select(RowOf)],
                ]
            )
        );
        var best = result.Suggestions[0];
        var end = result.Points[^1].Time;
        if (best.Until < end)
        {
            document.Say("No reduced model was seen to follow the solution to its end.");
        }
        else if (best.From > LateStart * end)
        {
            document.Say(
                $"The first was tested only on the last part of the solution, from time {Of(best.From, Digits)}."
            );
        }
    }

    private static Prose WhyNone(TimeScales result)
    {
        if (result.Gaps.Count == 0)
        {
            return $"There is no gap: while the solution moves, no modes have died out "
                + $"that are {Of(Gap.LeastRatio, 1)} times faster than the rest. Nothing is suggested.";
        }

        if (result.Search.Tried == 0)
        {
            return "There is a gap, but the model is too large for a reduction to be tested. Nothing is suggested.";
        }

        return $"There is a gap, but no proposed reduction followed the solution to within "
            + $"{Of(100 * SplitTrial.MostError, 2)}% ({result.Search.Tried} tried). Nothing is suggested.";
    }
}

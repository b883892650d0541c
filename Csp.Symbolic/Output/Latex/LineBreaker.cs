using System.Text;

namespace Csp.Symbolic.Output;

/// <summary>A place where a line may end.</summary>
/// <param name="Within">What stands here if the line goes on.</param>
/// <param name="Leading">What the next line starts with otherwise.</param>
/// <param name="Cost">
/// How bad it is to break here, where one more line costs <see cref="LineBreaker.LineCost"/>.
/// </param>
internal readonly record struct Joint(string Within, string Leading, double Cost);

/// <summary>
/// LaTeX that stays on one line, and the joint before it. A piece of infinite width is finished lines, with their
/// indents and parted by \n.
/// </summary>
internal readonly record struct Piece(Joint Joint, string Tex, double Width);

/// <summary>
/// Chooses the cheapest way to deal pieces into lines: few lines, of even length, broken outside brackets.
/// </summary>
internal static class LineBreaker
{
    public const double LineCost = 1000;

    /// <summary>What stands before every line but the first.</summary>
    public const string IndentTex = @"\quad ";

    public const double Indent = 10;

    private const double RaggedCost = 400;

    // A short last line is less of a fault than a short one before it.
    private const double LastLineWeight = 0.2;

    public static List<string> Break(List<Piece> pieces, double width)
    {
        var from = LineStarts(pieces, width);
        var lines = new List<string>();
        var line = new StringBuilder();
        for (var end = pieces.Count; end > 0; end = from[end])
        {
            if (double.IsInfinity(pieces[from[end]].Width))
            {
                lines.Add(pieces[from[end]].Tex);
                continue;
            }

            line.Clear().Append(from[end] == 0 ? "" : IndentTex);
            for (var i = from[end]; i < end; i++)
            {
                line.Append(i == from[end] ? pieces[i].Joint.Leading : pieces[i].Joint.Within).Append(pieces[i].Tex);
            }

            lines.Add(line.ToString());
        }

        lines.Reverse();
        return lines;
    }

    /// <summary>For each number of pieces, where the last line starts in the cheapest way to set that many.</summary>
    private static int[] LineStarts(List<Piece> pieces, double width)
    {
        var best = new double[pieces.Count + 1];
        var from = new int[pieces.Count + 1];
        Array.Fill(best, double.PositiveInfinity, 1, pieces.Count);
        var within = pieces.ConvertAll(piece => TexRuler.Math(piece.Joint.Within) + piece.Width);
        for (var start = 0; start < pieces.Count; start++)
        {
            // A line takes its first piece whether that fits or not.
            var used = (start == 0 ? 0 : Indent) + TexRuler.Math(pieces[start].Joint.Leading) + pieces[start].Width;
            for (var end = start + 1; end <= pieces.Count; end++)
            {
                var isLast = end == pieces.Count;
                var slack = Math.Max(0, 1 - (used / width));
                var raggedness = slack * slack * RaggedCost * (isLast ? LastLineWeight : 1);
                var cost = best[start] + LineCost + pieces[start].Joint.Cost + raggedness;
                if (cost < best[end])
                {
                    best[end] = cost;
                    from[end] = start;
                }

                if (isLast || used + within[end] > width)
                {
                    break;
                }

                used += within[end];
            }
        }

        return from;
    }
}

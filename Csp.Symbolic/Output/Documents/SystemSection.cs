using Csp.Symbolic.Algebra;
using Csp.Symbolic.Input;

namespace Csp.Symbolic.Output;

/// <summary>
/// The model's equations in the form that their author gave them, with its abbreviations, conservation laws
/// and assumptions.
/// </summary>
internal static class SystemSection
{
    // Longer formulas are displayed, since running text cannot break them well.
    private const int MostInlineNodes = 12;

    public static void Add(Document document)
    {
        var syntax = document.Model.Syntax;
        var eliminated = syntax.Eliminated.ToDictionary(species => species.Target.Text, species => species.Value);
        document.Section("The system");
        document.Say(
            $"With the small parameter {document.Small}, "
                + $"and a prime for the derivative with respect to {Time(document)}, the equations are"
        );
        foreach (var (variable, coefficient, right) in syntax.Equations)
        {
            var rate = Notation.Of("#1'", variable);
            var scale = coefficient is Sum or Negation ? "(#1)" : "#1";
            var left = coefficient is null ? rate : new Notation(scale + "*#2", scale + " #2", coefficient, rate);
            document.Add(
                new Equation(
                    "rate-" + variable.Text,
                    left,
                    [Term.Of(SyntaxTrees.Substitute(right, name => eliminated.GetValueOrDefault(name.Text)))]
                )
            );
        }

        var used = SyntaxTrees.Reached(syntax);
        var definitions = syntax
            .Definitions.Where(line => used.Contains(line.Target.Text) && !eliminated.ContainsKey(line.Target.Text))
            .ToList();
        document.ShownLets.UnionWith(definitions.Select(line => line.Target.Text));
        var lets = definitions.Select(line => Defining("let", line.Target, line.Arguments, line.Body));
        AddList(document, "where", [.. lets]);
        var totals = syntax.Totals.Select(law => Defining("total", law.Target, [], law.Value));
        AddList(document, "The totals that the reactions conserve are", [.. totals]);
        var others = syntax.Eliminated.Select(species => Defining("species", species.Target, [], species.Value));
        AddList(
            document,
            syntax.Totals.Count > 0 ? "They give the other species," : "The other variables are",
            [.. others]
        );
        foreach (var (target, value) in syntax.Settings)
        {
            if (IsShort(value))
            {
                document.Add(new Paragraph($"Below, {target} is replaced by {value}."));
            }
            else
            {
                document.Add(new Paragraph($"Below, {target} is replaced by"));
                document.Add(new Equation("set-" + target.Text, null, [Term.Of(value)]));
            }
        }

        AddRemarks(document);
    }

    private static bool IsShort(Expression expression) =>
        !SyntaxTrees.Walk(expression).Skip(MostInlineNodes).Any()
        && expression.ToString().Length <= 3 * MostInlineNodes;

    private static Equation Defining(string label, Name target, IReadOnlyList<string> arguments, Expression value)
    {
        Expression left =
            arguments.Count == 0 ? target : new Call(target.Text, [.. arguments.Select(name => new Name(name))]);
        return new Equation($"{label}-{target.Text}", left, [Term.Of(value)]);
    }

    private static void AddList(Document document, string opening, IReadOnlyList<Equation> equations)
    {
        if (equations.Count > 0)
        {
            document.Say(opening);
            document.Blocks.AddRange(equations);
        }
    }

    /// <summary>The time that the equations were written in, which the engine has turned into fast time.</summary>
    private static Prose Time(Document document)
    {
        var t = ModelSections.FastTime(document);
        var power = document.Model.Facts.TimePower;
        var time = new Product([Notation.Raised(document.Model.Small, power), t]);
        return power switch
        {
            0 => Prose.Of($"the fast time {t}"),
            1 => Prose.Of($"the slow time {Notation.Of("#1 = #2", ModelSections.SlowTime(document), time)}"),
            _ => Prose.Of($"{time}, where {t} is the fast time"),
        };
    }

    private static void AddRemarks(Document document)
    {
        var model = document.Model;
        var syntax = document.Model.Syntax;
        document.Add(
            new Paragraph(
                model.Facts.Split.IsGraph
                    ? Prose.Of($"The manifold is written as a graph over {Prose.List(model.Slow)}.")
                    : $"The slow {Variables(model.Slow)}, and the fast {Variables(model.Fast)}."
            )
        );
        if (syntax.IsSmallBroughtIn)
        {
            var one = Notation.Of("#1 = 1", document.Small);
            document.Add(new Paragraph($"The small parameter only orders the terms: {one} gives the original model."));
        }

        ModelSections.AddFunctions(document);
        if (
            syntax.Assumptions.Count > 0
            && syntax.Assumptions.All(assumption => IsShort(assumption.Greater) && IsShort(assumption.Lesser))
        )
        {
            document.Add(new Paragraph($"It is assumed that {Prose.List(Chains(syntax.Assumptions))}."));
        }
        else if (syntax.Assumptions.Count > 0)
        {
            document.Add(new Paragraph("It is assumed that"));
            foreach (var (place, assumption) in syntax.Assumptions.Index())
            {
                Term[] terms =
                    SyntaxTrees.ConstantOf(assumption.Lesser) == 0
                        ? [Term.Of(assumption.Greater)]
                        : [Term.Of(assumption.Greater), Term.Of(new Negation(assumption.Lesser))];
                document.Add(
                    new Equation($"assume-{place + 1}", null, terms)
                    {
                        Ending = Relation(assumption, Notation.Of(""), new Number(0)),
                    }
                );
            }
        }

        foreach (var warning in model.Equations.Warnings)
        {
            document.Add(new Paragraph(warning));
        }
    }

    private static Notation Relation(Assumption assumption, Expression left, Expression right) =>
        assumption.IsStrict ? Notation.Of("#1 > #2", left, right) : new("#1 >= #2", @"#1 \ge #2", left, right);

    /// <summary>Joins a > b and b > c into a > b > c again.</summary>
    private static List<Expression> Chains(IReadOnlyList<Assumption> assumptions)
    {
        var chains = new List<Expression>();
        foreach (var (i, link) in assumptions.Index())
        {
            if (i == 0 || link.Greater is Number || link.Greater.ToString() != assumptions[i - 1].Lesser.ToString())
            {
                chains.Add(link.Greater);
            }

            chains[^1] = Relation(link, chains[^1], link.Lesser);
        }

        return chains;
    }

    private static Prose Variables(IReadOnlyList<string> names) =>
        $"{(names.Count == 1 ? "variable is" : "variables are")} {Prose.List(names)}";
}

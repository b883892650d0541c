using Csp.Symbolic.Algebra;
using Csp.Symbolic.Graph;

namespace Csp.Symbolic.Models;

/// <summary>
/// A rate that is not smooth on the critical manifold. On z = eps, z^(3/2) is eps^(3/2): the coefficients of orders
/// 0 and 1 exist, and yet what they leave out is not O(eps²).
/// </summary>
/// <param name="Variable">Whose rate it is.</param>
/// <param name="Cause">What has no power series, and why.</param>
/// <param name="Power">The lowest power of eps at which that can show in the rate, in fast time.</param>
internal sealed record Roughness(string Variable, string Cause, double Power);

/// <summary>
/// Finds the roots, logarithms and quotients that are singular all over the critical manifold at eps = 0, and follows
/// their powers of eps up to the rates. Whatever vanishes there is taken to be of first order, which is the worst case.
/// </summary>
/// <param name="graph">The graph of the rates.</param>
/// <param name="vanishes">Whether a node is zero on the critical manifold at eps = 0.</param>
internal sealed class Smoothness(NodeGraph graph, Func<Node, bool> vanishes)
{
    // A logarithm grows more slowly than any negative power.
    private const double PowerOfLogarithm = -1e-6;

    // No factor makes up for a pole, since its order is not known.
    private const double Pole = double.NegativeInfinity;

    private readonly Dictionary<Node, Rough?> rough = [];
    private readonly Dictionary<Node, bool> zeros = [];

    public static List<Roughness> Of(CompactSystem system)
    {
        var graph = system.Graph;
        Node Value(Leaf leaf) => leaf == system.Eps ? graph.Zero : system.Critical.Solved.GetValueOrDefault(leaf, leaf);
        var onManifold = new Evaluator<Node>(graph, Value);
        var smoothness = new Smoothness(graph, node => system.Samples.Vanishes(onManifold.Of(node)));
        return smoothness.OfRates(system.X.Select(x => x.Name), system.G);
    }

    public static List<Roughness> Of(FastSlowSystem system)
    {
        var field = system.Field;
        var graph = new NodeGraph();
        var import = new FractionImport(graph);
        Fraction Value(Leaf leaf)
        {
            var symbol = field.Symbol(leaf.Name, leaf.Role);
            return symbol == system.Eps ? field.Zero : system.Critical.Solved.GetValueOrDefault(symbol, symbol.Value);
        }

        var onManifold = new Evaluator<Fraction>(field, Value);
        var smoothness = new Smoothness(graph, node => system.Critical.Vanishes(onManifold.Of(node)));

        // The numerators are long, and matter only if something else is not smooth.
        var rates = system.G.Entries;
        var functions = rates.SelectMany(rate => rate.Generators).OfType<Kernel>().Select(kernel => kernel.Value);
        var poles = rates.SelectMany(rate => rate.Denominator).Select(pole => pole.Factor.Reciprocal);
        if (functions.Concat(poles).All(part => smoothness.Of(import.Of(part)) is null))
        {
            return [];
        }

        return smoothness.OfRates(system.X.Select(x => x.Name), rates.Select(import.Of));
    }

    /// <summary>Refuses an order whose remainder would not be O(eps^(order + 1)).</summary>
    /// <param name="model">The model.</param>
    /// <param name="order">The highest power of eps in a result.</param>
    /// <param name="usesJacobian">Whether the result needs derivatives of the rates, which cost an order.</param>
    public static void Require(Model model, int order, bool usesJacobian)
    {
        var facts = model.Facts;
        foreach (var roughness in facts.Roughness)
        {
            // The flow is in slow time, which costs an order as well.
            var isInFlow = !facts.IsStandard || facts.Split.Y.Contains(roughness.Variable);
            if (roughness.Power < order + (isInFlow || usesJacobian ? 2 : 1))
            {
                throw Refusals.NotSmoothOnManifold(model.Equations, roughness.Variable, roughness.Cause);
            }
        }
    }

    private static Rough? Lowest(IEnumerable<Rough?> parts) => parts.OfType<Rough>().MinBy(part => part.Power);

    private static string Text(Node node) => new Signs([]).Describe(node);

    private List<Roughness> OfRates(IEnumerable<string> variables, IEnumerable<Node> rates)
    {
        var found = new List<Roughness>();
        foreach (var (variable, rate) in variables.Zip(rates))
        {
            if (Of(rate) is { } part)
            {
                found.Add(new(variable, part.Cause, part.Power));
            }
        }

        return found;
    }

    private Rough? Of(Node root)
    {
        foreach (var node in Node.Reached([root], rough.ContainsKey))
        {
            var inside = Lowest(node.Operands.Select(operand => rough[operand]));
            rough[node] = node switch
            {
                Monomial product => OfProduct(product),
                Application { Function: not Whole } when inside?.Power <= 0 => inside with { Power = Pole },
                Application call => OfFunction(call) ?? inside,
                _ => inside,
            };
        }

        return rough[root];
    }

    private bool Vanishes(Node node)
    {
        if (!zeros.TryGetValue(node, out var isZero))
        {
            try
            {
                isZero = vanishes(node);
            }
            catch (ArithmeticException)
            {
                // What has no value is not zero. The part that is to blame has been found by now.
                isZero = false;
            }

            zeros[node] = isZero;
        }

        return isZero;
    }

    /// <summary>The power of eps that a node is at most as large as.</summary>
    private double SizeOf(Node node)
    {
        if (node is Monomial product)
        {
            return product.Operands.Zip(product.Exponents, (factor, exponent) => SizeOf(factor) * exponent).Sum();
        }

        if (node is Application { Function: Whole } or Combination { Operands.Length: 1 })
        {
            return SizeOf(node.Operands[0]);
        }

        var power = rough.GetValueOrDefault(node)?.Power ?? double.PositiveInfinity;
        if (power <= 0 || !Vanishes(node))
        {
            return Math.Min(power, 0);
        }

        var ofTerms = node is Combination ? node.Operands.Min(SizeOf) : 0;
        return Math.Min(power, Math.Max(1, ofTerms));
    }

    private Rough? OfProduct(Monomial product)
    {
        foreach (var (factor, exponent) in product.Operands.Zip(product.Exponents))
        {
            if (exponent < 0 && Vanishes(factor))
            {
                return new($"the denominator {Text(factor)} vanishes there", Pole);
            }
        }

        var inside = Lowest(product.Operands.Select(factor => rough[factor]));
        if (inside is null or { Power: Pole })
        {
            return inside;
        }

        Rough? TimesOthers(Node factor) =>
            rough[factor] is { } part ? part with { Power = part.Power + SizeOf(product) - SizeOf(factor) } : null;
        return Lowest(product.Operands.Select(TimesOthers));
    }

    private Rough? OfFunction(Application call)
    {
        var u = call.Operands[0];
        Rough? AtZeroOf(Node distance, Func<double, double> power) =>
            Vanishes(distance)
                ? new($"{Text(call)} has no power series where {Text(distance)} = 0", power(SizeOf(distance)))
                : null;
        Rough? AtOne(Func<double, double> power) =>
            AtZeroOf(graph.Subtract(u, graph.One), power) ?? AtZeroOf(graph.Add(u, graph.One), power);

        // A symbolic exponent can be as small as one likes.
        var exponent = call.Operands is [_, Constant number] ? number.Value.ToDouble() : 0;
        return call.Function switch
        {
            RootFunction root => AtZeroOf(u, size => size / root.Degree),
            PowerFunction => AtZeroOf(u, size => size * exponent),
            ElementaryFunction { Name: "log" } => AtZeroOf(u, _ => PowerOfLogarithm),
            ElementaryFunction { Name: "atanh" } => AtOne(_ => PowerOfLogarithm),
            ElementaryFunction { Name: "asin" or "acos" or "acosh" } when u is Constant => null,
            ElementaryFunction { Name: "asin" or "acos" or "acosh" } => AtOne(size => size / 2),
            ElementaryFunction { Name: "tan" } => AtZeroOf(Cosine(u), _ => Pole),
            _ => null,
        };
    }

    private Node Cosine(Node u) => graph.Apply(ElementaryFunction.Named("cos"), [u]);

    /// <summary>The part of a node that has no power series, and the lowest power of eps that it can have.</summary>
    private sealed record Rough(string Cause, double Power);
}

using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using Meshwatt.Auditing;
using Meshwatt.Auditing.Devices;
using Meshwatt.Billing;
using Meshwatt.PowerFlow;
using Meshwatt.Results;

namespace Meshwatt.Tests.Auditing;

public class IndependenceTests
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value);

    [Fact]
    public void The_checks_reach_no_code_of_the_model_or_the_optimiser()
    {
        var library = typeof(Audit).Assembly;
        var checks = library
            .GetTypes()
            .Where(type => type.Namespace?.Split('.') is ["Meshwatt", "Auditing", ..] or ["Meshwatt", "PowerFlow", "Checking"]);
        var pending = new Stack<MemberInfo>(checks.SelectMany(type => type.GetMembers(Declared)));
        var reached = new HashSet<MemberInfo>();
        while (pending.TryPop(out var member))
        {
            if (reached.Add(member) && member is MethodBase method && method.Module.Assembly == library)
            {
                var iterator = method.GetCustomAttribute<StateMachineAttribute>()?.StateMachineType.GetMembers(Declared) ?? [];
                Uses(method).Concat(iterator).ToList().ForEach(pending.Push);
            }
        }

        var types = reached.Select(member => member as Type ?? member.DeclaringType).OfType<Type>().ToHashSet();
        Assert.Superset(new HashSet<Type> { typeof(Bill), typeof(Jacobian), typeof(BoilerRule) }, types);
        Assert.DoesNotContain(types, type => type.Namespace?.Split('.') is ["Meshwatt", "Modeling" or "Optimization" or "Studies", ..]);
    }

    /// <summary>The methods, fields and types that a method's compiled body names.</summary>
    private static IEnumerable<MemberInfo> Uses(MethodBase method)
    {
        var body = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < body.Length; )
        {
            var code = Codes[body[at] == 0xFE ? unchecked((short)(0xFE00 | body[at + 1])) : body[at]];
            at += code.Size;
            if (code.OperandType is OperandType.InlineMethod or OperandType.InlineField or OperandType.InlineType or OperandType.InlineTok)
            {
                yield return method.Module.ResolveMember(
                    BitConverter.ToInt32(body, at),
                    method.DeclaringType?.GetGenericArguments(),
                    method.IsGenericMethod ? method.GetGenericArguments() : null
                )!;
            }

            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(body, at)),
                _ => 4,
            };
        }
    }
}

using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Commitment;

/// <summary>What joins each step of some units to the one before: starts, stops, minimum times and ramps. None of it is cyclic.</summary>
internal sealed class Transitions(Units units, UnitGroup group)
{
    private readonly Device device = units.Device;
    private readonly Period period = units.Device.Period;

    /// <summary>Whether the state before the first step is the opening one.</summary>
    private bool Opens => period.IsFirst && !units.Settings.StartsFree;

    /// <summary>The kW of emergency units that a grid reaches over a new line, and that stop at once.</summary>
    private Linear RelievedKw => units.MayBeRelieved ? period.Grid.KwWhileFed(device.Asset) : 0;

    public void Require()
    {
        var rules = units.Rules;
        var isTimed = Math.Max(rules.MinUpHours, rules.MinDownHours) > period.Hours;
        (Linear Starts, Linear Stops) changes = (0, 0);
        if (
            !group.On.IsZero
            || (units.IsCommitted && group.Opening.On > 0 && rules.CountsUnits)
            || (units.Settings.Given is not null && units.IsCommitted)
        )
        {
            changes =
                units.Settings.Given is not null ? Known()
                : isTimed || rules.StartCost + rules.StopCost > 0 || units.Ramp is not null ? Chosen()
                : changes;
        }

        period.Pay(CostCategory.Commitment, ((rules.StartCost * changes.Starts) + (rules.StopCost * changes.Stops)) / period.Hours);
        if (units.Ramp is { } ramp)
        {
            LimitRamp(ramp, changes.Starts, changes.Stops);
        }
    }

    private (Linear, Linear) Known()
    {
        var earlier = units.Settings.Given!.GetValueOrDefault($"{units.Name}.{group.What("on")}");
        var before =
            Opens ? group.Opening.On
            : period.IsFirst ? group.On.Constant(0)
            : earlier?[period.HorizonStep(-1)] ?? 0;
        var rise = period.Each(step => group.On.Constant(step) - (step == 0 ? before : group.On.Constant(step - 1)));
        return (Array.ConvertAll(rise, by => Math.Max(by, 0)), Array.ConvertAll(rise, by => Math.Max(-by, 0)));
    }

    private (Linear, Linear) Chosen()
    {
        var (starts, stops, opening) = (device.Variable(group.What("starts")), device.Variable(group.What("stops")), group.Opening);
        period.Block.Require(device.Family(group.What("switching")), group.On - group.On.Previous(opening.On) == starts - stops, step =>
            step > 0 || Opens
        );

        // A unit that can no longer run is let off what is left of an earlier start.
        var bound = period.Each(step =>
            group.Able.Take(step + 1).All(able => able > 0) ? Within(opening.StartedHoursAgo, units.Rules.MinUpHours, step) : 0
        );
        var resting = period.Each(step => Within(opening.StoppedHoursAgo, units.Rules.MinDownHours, step));
        if (units.Rules.MinUpHours > period.Hours || units.Ramp is not null)
        {
            var relieved =
                units.UnitKw is { } unit ? RelievedKw / unit
                : units.MayBeRelieved ? period.Grid.IsFed(device.Node)
                : 0;
            var held = Recent(starts, units.Rules.MinUpHours, units.Permitted) + bound;
            var limit = units.Rules.MinUpHours > 0 ? group.Limit("min_up_hours") : null;
            device.Require(group.What("min_up"), held <= group.On + relieved, limit);
        }

        if (units.Rules.MinDownHours > period.Hours || units.Ramp is not null)
        {
            device.Require(
                group.What("min_down"),
                Recent(stops, units.Rules.MinDownHours, 1) + resting <= group.Count - group.On,
                units.Rules.MinDownHours > 0 ? group.Limit("min_down_hours") : null
            );
        }

        return (starts, stops);
    }

    private int Within(IReadOnlyList<double> hoursAgo, double hours, int step) =>
        Opens ? hoursAgo.Count(ago => ago + (step * period.Hours) < hours - 1e-9) : 0;

    /// <summary>
    /// The sum over each step and those less than so many hours before it, back to the last in which <paramref name="unbroken"/> is 0.
    /// </summary>
    private Linear Recent(Linear events, double hours, Linear unbroken)
    {
        List<Linear> parts = [events];
        while (parts.Count < Math.Min(period.Steps, (hours / period.Hours) - 1e-9))
        {
            parts.Add(unbroken * parts[^1].Previous(0));
        }

        return Linear.Sum(parts);
    }

    /// <summary>A unit may start at, and stop from, its least output or one step's ramp, whichever is more.</summary>
    private void LimitRamp(double ramp, Linear starts, Linear stops)
    {
        var least = Math.Max(units.Rules.MinLoad, units.Envelope?.LeastLoad ?? 0);
        var (jump, before) = (Math.Max(least, ramp), OutputBefore());
        var rise = group.Output - group.Output.Previous(before ?? 0);
        var available = period.Values(device.Asset.Technology.Available);
        if (!units.IsCommitted || group.UnitKw is not { } unit)
        {
            var isSwitched = jump > ramp && !starts.IsZero;
            Limit(
                rise,
                (ramp * group.WorkingKw) + (isSwitched ? group.MostKw * starts : 0),
                (ramp * group.WorkingKw) + (isSwitched ? group.MostKw * stops : 0)
            );
            if (isSwitched)
            {
                Limit(rise, jump * group.WorkingKw, jump * group.WorkingKw, "switching_");
            }
        }
        else
        {
            var steady = ramp * (group.On - starts);
            Limit(rise, unit * (steady + (jump * starts) - (least * stops)), unit * (steady + (jump * stops) - (least * starts)));
        }

        void Limit(Linear change, Linear up, Linear down, string kind = "")
        {
            // A unit that trips at the start, or whose emergency ends, need not ramp down.
            period.Block.Require(device.Family(group.What(kind + "ramp_up"), group.Limit("ramp_per_hour")), change <= up, step =>
                (step > 0 || before is not null) && group.Able[step] > 0
            );
            period.Block.Require(
                device.Family(group.What(kind + "ramp_down"), group.Limit("ramp_per_hour")),
                -change <= down + RelievedKw,
                step => units.Permitted[step] > 0 && (step > 0 || (before is not null && (!Opens || available[0] == 1)))
            );
        }
    }

    /// <summary>Hands the last output to the next block, and gives the one before the first step; null where that is free.</summary>
    private Linear? OutputBefore()
    {
        if (!period.IsLast && !units.Settings.IsRelaxed)
        {
            period.Block.Require(device.Family(group.What("output.handover")), group.Output == Boundary(period.Steps), step =>
                step == period.Steps - 1
            );
        }

        return Opens
            ? group.Opening.Kw is { } kw
                ? (Linear)kw
                : null
            : period.IsFirst || units.Settings.IsRelaxed
                ? null
                : Boundary(0);

        Linear Boundary(int step) =>
            period.Design.Shared((group.Name, "output", period.HorizonStep(step)), () =>
                period.Design.Problem.Variable(
                    device.Family(group.What(Invariant($"output.before[{period.HorizonStep(step)}]"))),
                    new(SharedRole.State, device.Asset.Scale),
                    upper: group.MostKw
                )
            );
    }
}

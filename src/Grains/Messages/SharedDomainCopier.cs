using Orleans.Serialization.Cloning;

namespace Windfall.Grains.Messages;

/// <summary>Lets grains on one silo pass the domain's types, which know nothing of Orleans, by reference.</summary>
internal sealed class SharedDomainCopier : IGeneralizedCopier, IOptionalDeepCopier
{
    public bool IsSupportedType(Type type) => type.Assembly == typeof(WindfallJson).Assembly;

    public bool IsShallowCopyable() => true;

    public object? DeepCopy(object? input, CopyContext context) => input;
}

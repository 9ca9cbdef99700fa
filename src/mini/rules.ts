// For class-validator's and class-transformer's decorators under `embody/mini`.
import '../mapper/install-rules.js';

// The arithmetic on single rows of `count` values, in vector instructions chosen at run time.
// Throughout nnet/, `dx` is the gradient of the loss with respect to `x`.
#pragma once

namespace meant::nnet {

/// y = gain · (x − mean) / deviation + bias.
void NormaliseRow(const float* x, const float* gain, const float* bias, int count, float* y);
/// Adds to `dx`.
void NormaliseRowBackward(const float* x, const float* gain, const float* dy, int count, float* dx);

/// y = x · Φ(x), where Φ is the normal distribution function. `y` may be `x`.
void GeluRow(const float* x, int count, float* y);
/// Turns dy into dx, in place.
void GeluRowBackward(const float* x, int count, float* gradient);

/// y = x · σ(gate), where σ is the logistic function. With x as its own gate, that is SiLU.
void GateRow(const float* x, const float* gate, int count, float* y);
/// Adds to `dx` and `d_gate`, which may be one.
void GateRowBackward(const float* x, const float* gate, const float* dy, int count, float* dx,
                     float* d_gate);

/// Turns x into y = softmax(scale · x + bias), in place. `bias` may be null.
void SoftmaxRow(float* values, float scale, const float* bias, int count);
/// Turns dy into dx, in place.
void SoftmaxRowBackward(const float* y, float scale, int count, float* gradient);

/// Turns x, which is not above 0, into scale · eˣ.
void ExpRow(float* values, float scale, int count);

/// What to take from `x` to make it log probabilities.
float LogSumExp(const float* x, int count);

/// y += scale · x.
void AddScaled(const float* x, float scale, int count, float* y);

/// y += a · b, value by value.
void AddProducts(const float* a, const float* b, int count, float* y);

}  // namespace meant::nnet

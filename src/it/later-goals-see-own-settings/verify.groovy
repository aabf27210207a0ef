import dev.linkstage.testing.*

for (name in ['execution', 'property']) {
  def module = Project.at(basedir).child(name)
  assert module.exists("target/elsewhere/MercurySystem/lib/release/${Project.ARCH}/lib${name}.a")
  assert !module.exists('target/prefix')
}
